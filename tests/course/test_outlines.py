"""What an outline puts on its slides, and how they are presented, on a small page."""

import json
import re
import shutil
import subprocess
from html import escape

import nbformat
import pytest
from bs4 import BeautifulSoup
from decks import OutlineError, built, outlines
from decks.inspection import layout_faults, open_deck
from decks.plans import Move, read_plan
from decks.sentences import read
from nbformat.v4 import new_code_cell, new_notebook
from PIL import Image
from playwright.sync_api import expect
from slides import build, redirections

slow = pytest.mark.slow
NAME = "book/chapters/01-trial"
PLAN = """## Lecture 1: Trial

| Minutes | Topic |
|---|---|
| 0–40 | Adding |
| 40–45 | Break |

**Demonstration.** [Chapter 1](../chapters/01-trial.ipynb), first explorer:

- *size* at `2`, *time* at `0.0`, then play to `0.2`. It falls by 0.5. Slowly.
- *size* at `1`. It is `small`.

**Questions.**

- *Is $t_*=1$?* Never.
"""
ENDING = "\n## Watch\n@demo 1-2\n## Think\n@question 1\n# 40–45\n"


def math(tex):
    return rf'<span class="math">\({tex}\)</span>'


def display(tex):
    return rf'<div class="math">\[{tex}\]</div>'


def slider(label, texts):
    return (
        f'<div class="explorer-row"><input type="range" max="{len(texts) - 1}" '
        f'value="0" aria-label="{label}" data-texts="{escape(json.dumps(texts))}">'
        "<output></output></div>"
    )


FRAMES = [f"frame{number}.png" for number in range(6)]
PAGE = rf"""<article><section><h1>Trial</h1>
<p>Some history. Let it move. Then</p>
<div class="math" id="equation-eq-move"><span class="eqno">(1.1)</span>\[a=b,\]</div>
<p>where all is small. We like it.</p>
<div class="proof lemma admonition" id="lem-Add"><p class="admonition-title">
<span class="caption-number">Lemma 1.1</span></p><section><p>Claim.</p></section></div>
<div class="proof admonition" id="proof">
<p>Begin with <a href="#equation-eq-move">(1.1)</a>.</p>
<p>Add one.</p><p>Done.</p></div>
<div class="check admonition"><p class="admonition-title">Check: is it odd?</p>
<p>It is even.</p></div>
<div class="cell cell-0"><div class="cell_output"><div class="output"><pre>first 1
second 2</pre></div></div></div>
<div class="cell cell-1"><div class="cell_output"><figure>
<div class="explorer" data-frames="{escape(json.dumps(FRAMES))}"><img src="frame0.png">
<div class="explorer-controls">
{slider("size", ["1", "2"])}{slider("time", ["0.0", "0.1", "0.2"])}</div></div>
<figcaption>A caption.</figcaption></figure></div></div>
<div class="starred"><p class="road-sign">Starred</p><p>An aside.</p></div>
<div class="exercise admonition" id="ex-try"><p class="admonition-title">
<span class="caption-number">Exercise 1.1</span></p><section><p>Try it.</p></section>
<div class="hint admonition"><p>Try harder.</p></div></div>
<div class="solution admonition"><section><p>Seventeen.</p></section></div>
<figure class="proof-map" id="fig-proof-map"><svg viewBox="0 0 356 72">
{"".join(f'<a class="odd"><text y="{y}">Row {y}</text></a>' for y in (18, 42, 66))}
</svg></figure>
</section></article>"""


def parse(html):
    return BeautifulSoup(html, "html.parser")


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Return a function that builds the deck whose first slide has these lines."""
    page, notebook = tmp_path / "html" / f"{NAME}.html", tmp_path / "trial.ipynb"
    for folder in (page.parent, tmp_path / "lectures", tmp_path / "slides"):
        folder.mkdir(parents=True)
    page.write_text(PAGE, "utf-8")
    for frame in FRAMES:
        Image.new("RGB", (720, 300)).save(page.parent / frame)
    code = ["import math\nfor i in ():\n    report(i)", "trial.explore_fall()"]
    nbformat.write(new_notebook(cells=list(map(new_code_cell, code))), notebook)
    labels = {"lem-Add": NAME, "eq-move": NAME, "ex-try": NAME}
    monkeypatch.setattr(outlines, "_label_pages", lambda: labels)
    monkeypatch.setattr(outlines, "all_page_names", lambda: [NAME])
    monkeypatch.setattr(built, "page_path", lambda name: notebook)

    def deck(lines, plan=PLAN, ending=ENDING, pdf=False):
        (tmp_path / "lectures/01-trial.md").write_text(plan, "utf-8")
        outline = f"# 0-40\n## Headline\n{lines}{ending}"
        (tmp_path / "slides/01-trial.md").write_text(outline, "utf-8")
        plans = [tmp_path / "lectures/01-trial.md"]
        build(tmp_path / "html", tmp_path / "out", plans, pdf=pdf)
        return tmp_path / "out/01-trial.html"

    return deck


@pytest.mark.parametrize(
    ("html", "count"),
    [
        ("<p>One. Two? Three.</p>", 3),
        (f"<p>Take {math('a. B')} here. {math('b')} is next.</p>", 2),
        ("<p>See Smith et al. (2001), e.g. Table 1 at 0.5 s.</p>", 1),
        ("<p>One. (Two. Still two.) Three.</p>", 3),
        (f"<p>We have</p>{display('a=b,')}<p>{math('b')} being one. Next.</p>", 2),
        (f"<p>We have</p>{display('a=b.')}<p>{math('b')} is one.</p>", 2),
        ("<p>Either</p><ol><li>this or</li><li>that.</li></ol>", 2),
    ],
)
def test_sentences_end_where_a_reader_would_end_them(html, count):
    assert len(read(parse(html).find_all(True, recursive=False))) == count


def test_a_plan_gives_its_settings_and_questions(tmp_path):
    (tmp_path / "plan.md").write_text(PLAN, "utf-8")
    plan = read_plan(tmp_path / "plan.md")
    first, second = plan.demonstrations
    assert first.moves == [
        Move({"size": "2", "time": "0.0"}),
        Move({"time": "0.2"}, glides=True),
    ]
    assert first.observation == "It falls by 0.5. Slowly."
    assert second.moves == [Move({"size": "1"})]
    assert plan.questions == [("Is $t_*=1$?", "Never.")]


@pytest.mark.parametrize(
    ("lines", "shown"),
    [
        ("@show lem-Add", "Lemma 1.1 Claim."),
        ("@show eq-move", r"(1.1) \[a=b,\]"),
        ("@proof lem-Add", "Proof of Lemma 1.1 Begin with (1.1) . Add one. Done."),
        ('@proof lem-Add from "Add"', "Proof of Lemma 1.1 , continued Add one. Done."),
        ('@proof lem-Add to "Begin"', "Proof of Lemma 1.1 Begin with (1.1) ."),
        ('@text "Then"', r"Then (1.1) \[a=b,\] where all is small."),
        ('@text from "Some" to "move"', "Some history. Let it move."),
        ('@text "An aside"', "An aside."),
        ("@show ex-try", "Exercise 1.1 Try it."),
        ('@check "odd"', "Check: is it odd? It is even."),
        ('@output "report" from "second"', "second 2"),
        ('@code "report" from "report"', "report ( i )"),
        ("By {eq}`eq-move`, $a<b$.\n@notes\nQuietly.", r"By (1.1) , \(a<b\) ."),
        ("So\n$$a=b,$$\nand more.", r"So \[a=b,\] and more."),
        ("<script>alert(1)</script>", "<script>alert(1)</script>"),
    ],
)
def test_a_slide_shows_what_is_asked_for_and_no_more(make, lines, shown):
    body = parse(make(lines).read_text("utf-8")).select_one(".body")
    assert " ".join(body.get_text(" ").split()) == shown


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("@show lem-Ad", ":3: no page has the label lem-Ad; the nearest are lem-Add"),
        ("See {eq}`eq-gone`.", ":3: no page has the label eq-gone"),
        ("@shew lem-Add", ":3: @shew is none of @show"),
        ("@check odd", ':3: write @check "words"'),
        ('@text "Nowhere"', ':3: found no sentence with "Nowhere"'),
        (
            '@text "it"',
            ':3: found more than one sentence with "it"',
        ),
        ('@proof lem-Add from "Done" to "Add"', ':3: "Add" does not follow'),
        ("@explorer explore_rise", ':3: found no code cell with "explore_rise"'),
        ("@question 2", ":3: the plan has 1 of these"),
        ("# 10–20", "headings must be the plan's: 0–40, 40–45"),
    ],
)
def test_a_fault_names_its_line_and_leaves_the_old_slides(make, lines, message):
    deck = make("Old words.")
    with pytest.raises(OutlineError, match=message):
        make(lines)
    assert "Old words." in deck.read_text("utf-8")


def test_the_plans_demonstrations_and_questions_must_be_shown_and_possible(make):
    with pytest.raises(OutlineError, match=r"(?s)'@demo 2' is on no.*'@question 1' is"):
        make("@demo 1", ending="\n# 40–45")
    with pytest.raises(OutlineError, match="the plan sets 'size' to '3', not in"):
        make("", plan=PLAN.replace("`2`", "`3`"))


def test_the_map_is_cut_between_two_rows(make):
    halves = parse(make("@show fig-proof-map").read_text("utf-8")).select(".body svg")
    assert [half["viewbox"] for half in halves] == ["0 0 356 48", "0 48 356 48"]


def test_the_settings_of_a_demonstration_are_for_the_speaker(make):
    slide = parse(make("").read_text("utf-8")).select_one("section:has(.demo)")
    assert "then play to" in slide.select_one(".notes").get_text()
    assert "then play to" not in slide.select_one(".sheet").get_text()


def test_a_deck_without_a_pdf_links_to_none(make):
    for page in (deck := make(""), deck.with_name("index.html")):
        assert ".pdf" not in page.read_text("utf-8")


def test_a_missing_page_says_what_to_run(make, tmp_path):
    (tmp_path / "html" / f"{NAME}.html").unlink()
    with pytest.raises(FileNotFoundError, match="run make book"):
        make("")


def test_a_chapters_name_leads_to_its_first_deck_or_to_the_list():
    leads = redirections(["guest", "06-harten", "09a-compactness", "09b-convergence"])
    assert leads["09-convergence"] == "09a-compactness"
    assert leads["07-bounds"] == "index"
    assert "06-harten" not in leads


# Presenting


@pytest.fixture
def present(make, page, built_site, tmp_path):
    (tmp_path / "html/_static").symlink_to(built_site / "_static")

    def start(lines, anchor=""):
        open_deck(page, make(lines).as_uri() + anchor)
        return page

    return start


@slow
@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        (f"$${'+'.join(['abc'] * 60)}$$", "overflow"),
        ("One sentence that never ends " * 150, "overflow"),
        ("@explorer explore_fall\n" + "Many words. " * 100, "small picture"),
        ("Words.\n@beside\n@explorer explore_fall", "small picture"),
        ("$\\nosuchcommand$", "bad formula: \\nosuchcommand"),
    ],
    ids=["wide", "tall", "crowded", "beside", "formula"],
)
def test_the_layout_check_can_fail(present, lines, fault):
    assert layout_faults(present(lines)) == [(2, 2, fault)]


@slow
@pytest.mark.parametrize(
    ("lines", "style"),
    [
        ("@lab v=2&n=40", ".vhe-lab { font-size: 18px !important }"),
        ("@show fig-proof-map", ".proof-map { width: 800px }"),
    ],
    ids=["laboratory", "map"],
)
def test_the_layout_check_reads_the_type_in_drawings(present, lines, style):
    tab = present(lines)
    assert layout_faults(tab) == []
    tab.add_style_tag(content=style)
    assert layout_faults(tab) == [(2, 2, "small type")]


@slow
def test_the_pdf_has_every_slide_and_picture_but_no_answer_or_note(present, make):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    lines = '@proof lem-Add\n@check "odd"\n@solution ex-try\n@notes\nQuietly.'
    deck = make(f"{lines}\n## Compute\n@lab v=2&n=40", pdf=True)
    pdf = deck.with_name(parse(deck.read_text("utf-8")).select_one(".keys a")["href"])
    text = subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8")
    assert text.count("\f") == 6
    for shown in ("Done.", "is it odd?", "It falls by", "pinned nodes"):
        assert shown in text
    for hidden in ("It is even", "Seventeen", "Never", "Quietly", "then play to"):
        assert hidden not in text
    pictures = subprocess.check_output(["pdfimages", "-list", pdf], encoding="utf-8")
    assert re.search(r"^ +4 +\d+ image +720 +300", pictures, re.MULTILINE)


@slow
def test_the_type_shrinks_until_every_step_fits(present):
    tab = present("@proof lem-Add\n" * 3 + "@pause\nThe end.", "#/2")
    assert layout_faults(tab) == []
    expect(tab.locator(".body").first).not_to_have_css("font-size", "34px")


@slow
def test_keys_step_through_a_proof_whose_references_can_be_recalled(present):
    tab = present("@show lem-Add\n@pause\n@proof lem-Add", "#lem-Add")
    for words in ("Begin with", "Add one.", "Done."):
        step = tab.locator(".present").get_by_text(words)
        expect(step).to_be_hidden()
        tab.keyboard.press("PageDown")
        expect(step).to_be_visible()
    tab.locator(".present .step a").hover()
    expect(tab.locator(".recall svg")).to_be_visible()
    expect(tab.locator(".recall")).to_contain_text("(1.1)")
    assert tab.faults == []


@slow
def test_keys_run_a_demonstration_and_then_reveal_an_answer(present):
    tab = present("Words.", "#/3")
    image = tab.locator(".present img")
    for frame, cue, is_seen in [
        (3, "It falls", False),
        (5, "It falls", False),
        (5, "It falls", True),
        (2, "It is small", False),
        (2, "It is small", True),
    ]:
        expect(image).to_have_attribute("src", f"_images/frame{frame}.png")
        expect(tab.locator(".slides").get_by_text(cue)).to_be_visible(visible=is_seen)
        tab.keyboard.press("Space")
    expect(tab.locator(".present .question")).to_be_visible()
    expect(tab.locator(".slides").get_by_text("Never.")).to_be_hidden()
    tab.keyboard.press("Space")
    expect(tab.locator(".slides").get_by_text("Never.")).to_be_visible()
    tab.keyboard.press("Space")
    expect(tab.locator("section.present")).to_contain_text("5 minutes")
    assert tab.faults == []


@slow
def test_a_slider_that_was_clicked_gives_back_the_keys(present):
    tab = present("@explorer explore_fall", "#/2")
    control = tab.locator(".present input").last
    control.click(position={"x": control.bounding_box()["width"] - 2, "y": 10})
    expect(tab.locator(".present img")).to_have_attribute("src", "_images/frame2.png")
    expect(control).not_to_be_focused()
    tab.keyboard.press("ArrowRight")
    expect(tab.locator(".slide-number-a")).to_have_text("3")


@slow
def test_the_laboratory_computes_on_a_slide_and_lets_a_clicker_go_on(present):
    tab = present("@lab v=1&n=40&scheme=conservative", "#/2")
    laboratory = tab.locator(".present .vhe-lab")
    expect(laboratory).to_contain_text(re.compile(r"max w\s*0\.62"), timeout=60_000)
    laboratory.locator("input[type=text]").first.click()
    tab.keyboard.press("PageDown")
    expect(tab.locator(".slide-number-a")).to_have_text("3")
    assert tab.faults == []


@slow
@pytest.mark.parametrize("size", [(1024, 768), (375, 700)])
def test_a_slide_keeps_its_shape_and_fills_any_screen(present, page, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    box = present("@show lem-Add", "#/2").locator(".present .sheet").bounding_box()
    expected = (size[0], size[0] * 9 / 16)
    assert (box["width"], box["height"]) == pytest.approx(expected, abs=1)


@slow
def test_the_speaker_sees_the_plan_and_the_notes_with_their_mathematics(present):
    tab = present("@show lem-Add\n@notes\nMind $x^2$.", "#/2")
    expect(tab.locator(".slides").get_by_text("Mind")).to_be_hidden()
    with tab.expect_popup() as opened:
        tab.keyboard.press("s")
    preview = opened.value.frame_locator("#current-slide iframe")
    expect(preview.locator("section.present")).to_contain_text("Claim.", timeout=60_000)
    notes = opened.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("0–40 min. Adding", timeout=60_000)
    expect(notes.locator("msup")).to_be_visible()
    opened.value.close()
