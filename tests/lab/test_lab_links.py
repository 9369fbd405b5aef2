"""Links: those in the book are valid, and no damage goes unnoticed."""

import random
import re
from urllib.parse import quote

import pytest
from pages import ROOT

pytestmark = pytest.mark.slow

# A link to the chapter with anything but a section's name, or a slide's `@lab` line.
IN_BOOK = re.compile(
    r"(?:14-playground\.\w+#(?=[^\s)]*=)|^@lab +)((?:[^\s()\"\\]|\([^\s()]*\))+)", re.M
)
DRAWING = "_".join(str(3 * i - 20) for i in range(65))
GOOD = [
    "v=2",
    "v=1&n=399&offset=1/6&lam=100&t=0.01",
    "v=1&u0=1%2Bsin%282*pi*x%29%20%2F2&k1=1e-6&scheme=conservative&theta=0.5&dt=1e-3",
    f"v=1&drawing={DRAWING}&boundary=dirichlet,neumann&t_end=1",
    "v=1&n=40&kept=" + quote("n=39&u0=" + quote("1+x%0.5"), safe=""),
    "v=1&n=40&kept=",
]


def test_every_link_in_the_book_is_a_valid_setting(probe):
    pages = [*(ROOT / "book").rglob("*.ipynb"), *(ROOT / "book").rglob("*.md")]
    links = {
        link: path.name
        for path in [*pages, ROOT / "README.md"]
        for link in IN_BOOK.findall(path.read_text("utf-8"))
    }
    assert len(links) > 10
    outcomes = zip(links.items(), probe("run", links), strict=True)
    # A link may show a scheme's refusal, but must not ask for too many steps.
    faults = [
        (link, outcome.get("error") or outcome["message"])
        for link, outcome in outcomes
        if "error" in outcome or "the limit" in outcome["message"]
    ]
    assert faults == []


def test_a_link_is_read_as_it_was_meant(probe):
    standard, paper, typed, drawn, compared, _ = probe("readLink", GOOD)
    assert (standard["setting"]["n"], standard["setting"]["theta"]) == (400, 1)
    assert paper["setting"] == standard["setting"] | dict(
        n=399, offset=1 / 6, lam=100, theta=0.5
    )
    assert paper["t"] == 0.01
    assert typed["setting"]["u0"] == "1+sin(2*pi*x) /2"
    assert drawn["setting"]["drawing"] == list(range(-20, 175, 3))
    assert (compared["kept"]["n"], compared["kept"]["u0"]) == (39, "1+x%0.5")


def test_a_link_of_version_1_without_a_step_keeps_its_100_steps(probe):
    links = ["n=399", "n=20&theta=0&t_end=0.01", "scheme=conservative&t_end=1e-12"]
    old = probe("run", [f"v=1&{link}" for link in links])
    assert [(run["steps"], run["theta"]) for run in old] == [
        (100, 1),
        (100, 0),
        (100, 1),
    ]
    assert max(old[0]["w"]) == pytest.approx(0.6038, abs=5e-5)
    states = probe("readLink", ["v=1&n=40&kept=n%3D39", "v=1&t_end=0"])
    assert states[0]["kept"]["dt"] == 0.0004
    assert probe("readLink", probe("writeLink", states)) == states


DAMAGED = {
    "n=400": "version",
    "v=3&n=400": "version",
    "v=1&n=2001": "n must be a whole number from 3 to 2000",
    "v=1&n=40.5": "whole number",
    "v=1&n=": "whole number",
    "v=1&n": "key=value",
    "v=1&n=4&n=5": "twice",
    "v=1&N=40": "“N” is not one of the keys",
    "v=1&__proto__=1": "not one of the keys",
    "v=1&u0=sin%2": "broken % code",
    "v=1&u0=sin(x": "character 4",
    "v=1&theta=0/0": "theta must be",
    "v=1&k1=0&k2=0": "both be zero",
    "v=1&lam=1&dt=1": "not both",
    "v=1&offset=0.5&boundary=neumann": "periodic",
    "v=1&scheme=u": "scheme must be one of",
    "v=1&t=1": "t must be",
    "v=1&kept=n%3D1": "n must be",
    f"v=1&drawing={DRAWING[:-8]}": "65 angles",
    "v=1&u0=" + "x" * 20_000: "over 12000 characters",
}


def test_a_damaged_link_is_told_what_is_wrong(probe):
    for phrase, read in zip(DAMAGED.values(), probe("readLink", DAMAGED), strict=True):
        assert phrase in read["error"]


def test_a_mangled_link_is_refused_or_survives_being_written_and_read(probe):
    chance = random.Random(14)

    def mangled(link):
        for _ in range(chance.randrange(3)):
            at = chance.randrange(len(link) + 1)
            extra = chance.choice(
                ["", "", *"0159&=%._-,e(<é\n", "%00", "&t=0", "1e999"]
            )
            link = link[:at] + extra + link[at + chance.choice([0, 1, 5]) :]
        return link

    read = probe("readLink", [mangled(chance.choice(GOOD)) for _ in range(1000)])
    states = [state for state in read if "error" not in state]
    assert 300 < len(states) < 700
    written = probe("writeLink", states)
    assert all(re.fullmatch(r"[\w=&%.-]+", link) for link in written)
    assert probe("readLink", written) == states
