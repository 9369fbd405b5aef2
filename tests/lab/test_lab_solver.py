"""The solver in the browser agrees with `vhe_lite`, and with independent values."""

import json
import random
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pytest

import vhe_lite as vhe
from vhe_lite.analysis import BoundsMonitor
from vhe_lite.demos import playground

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::UserWarning", "ignore::RuntimeWarning"),
]

EXPECTED = json.loads(
    (Path(vhe.__file__).parent / "data" / "expected_values.json").read_text("utf-8")
)
ZIGZAG = "arccos(sin(2*pi*x))"
PLATEAU = "2.5*maximum(1 - 4*abs(x - 0.5), 0)"
STANDARD = dict(u0=ZIGZAG, k1=0, k2=1, n=40, offset=0, boundary="periodic", t_end=0.04)
ENDS = ["periodic", "dirichlet", "neumann"]
ENDS += [("dirichlet", "neumann"), ("neumann", "dirichlet")]
SCHEMES = ["w", "v", "conservative"]


def grid_of(setting):
    return vhe.Grid(
        setting["n"], boundary=setting["boundary"], offset=setting["offset"]
    )


def in_python(setting, **options):
    options |= {k: setting[k] for k in ("scheme", "theta", "dt", "tol") if k in setting}
    return vhe.solve(
        vhe.OseenFrank(setting["k1"], setting["k2"]),
        lambda x: eval(setting["u0"], {**vars(np), "x": x}),
        grid_of(setting),
        setting["t_end"],
        **options,
    )


def as_link(setting):
    texts = {k: ",".join(v) if isinstance(v, tuple) else v for k, v in setting.items()}
    return "v=1&" + "&".join(f"{k}={quote(str(v))}" for k, v in texts.items())


def random_setting(chance, scheme, boundary):
    """Draw a setting that the scheme accepts, with a CFL number of up to 1.5."""
    k, small = chance.uniform(0.3, 2), 10 ** chance.uniform(-9, 0)
    k1, k2 = chance.choice([(0, k), (0, k), (k, 0), (small, k), (k, small), (k, k)])
    middle = (0 if k2 < k1 else np.pi / 2) + np.pi * chance.choice([-1, 0, 0, 2])
    height = chance.uniform(0.2, 3 if scheme == "w" or k1 * k2 else 1.5)
    at = chance.random()
    shape = chance.choice(
        [
            f"sin(2*pi*(x - {at}))",
            f"0.6*cos(2*pi*x) + 0.4*sin(6*pi*x + {at})",
            f"(2*abs(x - {at}) - 1)",
            f"where(x < {at}, 0.5, -0.3)",
        ]
    )
    n, theta = chance.randint(3, 90), chance.choice([0, 0.5, 1, chance.random()])
    longest = 0.5 / (1 - theta) if theta < 0.5 else 1.5
    dt = chance.uniform(0.2, 1) * longest / (k + small) / n**2
    return dict(
        u0=f"{middle} + {height}*({shape})",
        k1=k1,
        k2=k2,
        n=n,
        offset=chance.choice([0, chance.random()]) if boundary == "periodic" else 0,
        boundary=boundary,
        scheme=scheme,
        theta=theta,
        dt=dt,
        t_end=dt * chance.uniform(0.5, 40),
    )


def depends_on_rounding(setting):
    """Whether Python's own result moves when the data do, by 1e-13.

    A node that runs into a zero of c gets past it when rounding lets it.
    """
    nudged = setting | dict(u0=f"{setting['u0']} + 1e-13")
    return abs(in_python(nudged).u - in_python(setting).u).max() > 1e-9


def assert_agrees(result, setting):
    closed_forms = setting["k1"] * setting["k2"] == 0
    sampled = setting.get("scheme") != "conservative"
    limit = 1e-8 if closed_forms and sampled else 1e-5
    sol = in_python(setting)
    assert "error" not in result, setting
    assert result["x"] == pytest.approx(sol.x, abs=1e-15)
    assert result["pinned"] == sol.pinned.tolist(), setting
    assert abs(result["w"] - sol.w[-1]).max() < limit, setting
    assert abs(result["u"] - sol.u[-1]).max() < limit, setting


@pytest.mark.parametrize("boundary", ENDS, ids=str)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_random_settings_agree_with_python(probe, scheme, boundary):
    chance = random.Random(f"{scheme} {boundary}")
    settings = [random_setting(chance, scheme, boundary) for _ in range(12)]
    settings = [setting for setting in settings if not depends_on_rounding(setting)]
    assert len(settings) >= 10
    for result, setting in zip(probe("solve", settings), settings, strict=True):
        assert_agrees(result, setting)


@pytest.mark.parametrize(
    "choices",
    [
        {},
        dict(theta=0),
        dict(theta=1, n=41),
        dict(t_end=0),
        dict(u0="0", n=3),
        dict(u0=PLATEAU),
        dict(u0="-sin(2*pi*x)"),
        dict(u0="pi/2 - sin(2*pi*x)", k1=2, k2=0),
        dict(u0="pi*x", boundary="neumann"),
        dict(n=400, theta=1, dt=1e-4),
        dict(n=400, theta=1, dt=1e-4, offset=0.001),
        dict(scheme="v", offset=0.01),
        dict(scheme="conservative"),
        dict(scheme="conservative", tol=1e-9, k1=0.1, boundary="neumann"),
        dict(scheme="conservative", dt=0.01),
        dict(scheme="conservative", dt=0.01, n=5, u0="1 + (abs(x - 0.52) < 0.001)"),
        dict(scheme="conservative", dt=1e-4, n=400),
        dict(scheme="conservative", dt=1e-3, u0="pi*x", boundary="dirichlet"),
        dict(scheme="conservative", dt=1e-3, u0=PLATEAU, k1=1e-12),
    ],
    ids=str,
)
def test_defaults_and_data_on_a_zero_of_c_agree_with_python(probe, choices):
    assert_agrees(*probe("solve", [STANDARD | choices]), STANDARD | choices)


@pytest.mark.parametrize(
    ("choices", "phrase"),
    [
        (dict(scheme="v"), "v is infinite"),
        (dict(scheme="v", u0="-sin(2*pi*x)", offset=0.5), "crosses the zero"),
        (dict(scheme="conservative", u0="-sin(2*pi*x)"), "crosses the zero"),
        (dict(scheme="conservative", u0=PLATEAU), "not integrable"),
        (dict(scheme="conservative", theta=1), "theta needs a dt"),
        (dict(tol=1e-6), "tol belongs"),
        (dict(u0="sqrt(x - 0.5)"), "NaN"),
        (dict(u0="1/x"), "finite"),
        (dict(k2=0), "both be zero"),
        (dict(k1=-1), "k1 must"),
        (dict(n=2), "n must"),
        (dict(theta=1.5), "theta must"),
        (dict(dt=0), "dt must"),
        (dict(dt=1e-9), "limit"),
        (dict(boundary="neumann", offset=0.5), "periodic"),
    ],
    ids=str,
)
def test_both_refuse_the_same_settings(probe, choices, phrase):
    assert phrase in probe("solve", [STANDARD | choices])[0]["error"]
    with pytest.raises(ValueError):
        in_python(STANDARD | choices)


def test_the_papers_runs_and_the_reference_solutions_are_reproduced(probe):
    peaks = EXPECTED["w_scheme_max_w"]["by_N"]
    cells = (99, 199, 399, 400)
    *runs, viscous, smooth = probe(
        "solve",
        [
            *(dict(n=n, theta=0.5, dt=100 / n**2) for n in cells),
            dict(n=2000, scheme="conservative", tol=1e-8),
            dict(u0="1 + sin(2*pi*x)", k1=0.3, k2=2, n=2000, dt=5e-6, t_end=0.01),
        ],
    )
    # On 99 cells the paper's run overshoots 1, where its B is negative and ours is not.
    assert "Newton's method did not converge" in runs[0]["error"]
    with pytest.raises(vhe.SolverError, match="did not converge"):
        vhe.paper.run(99)
    for n, run in zip(cells[1:], runs[1:], strict=True):
        assert max(run["w"]) == pytest.approx(peaks[str(n)], abs=1e-7)
    peak = EXPECTED["viscosity_solution"]["w_at_x"]["0.75"]
    assert viscous["w"][1500] == pytest.approx(peak, abs=2e-6)
    angles = EXPECTED["smooth_case"]["u_at_eighths"]
    assert smooth["u"][::250] == pytest.approx(angles, abs=2e-6)


@pytest.mark.parametrize("boundary", ENDS, ids=str)
def test_bounds_break_at_the_step_where_pythons_monitor_says(probe, boundary):
    base = STANDARD | dict(u0=f"{PLATEAU} + x*x", k1=1, boundary=boundary, t_end=0.01)
    steps = [(0, 0.0003), (0, 0.0004), (0.25, 0.0005), (0.5, 0.0025), (1, 0.0025)]
    settings = [base | dict(theta=theta, dt=dt) for theta, dt in steps]
    runs = probe("run", map(as_link, settings))
    for run, setting in zip(runs, settings, strict=True):
        monitor = BoundsMonitor(grid_of(setting))
        sol = in_python(setting, callback=monitor)
        assert run["brokenAt"] == list(monitor.broken_at.values())
        assert run["mass"] == pytest.approx(sol.v[-1] @ sol.grid.weights, abs=1e-7)
        cfl = 2 * (1 - setting["theta"]) * setting["dt"] * 40**2
        assert run["cfl"] == pytest.approx(cfl)
    assert any(runs[1]["brokenAt"]) and not any(runs[0]["brokenAt"])


COVERED = {
    "v=1": True,
    "v=1&n=40&lam=1": True,
    "v=1&n=40&lam=1.01": False,
    "v=1&n=40&u0=0.5*abs(sin(pi*x))&lam=4": True,  # B is at most sin(0.5)^2
    "v=1&n=40&u0=1+(x<0.5)": False,
    "v=1&n=40&u0=1+x": False,
    "v=1&n=40&u0=sin(2*pi*x)": False,  # B has a corner at u = 0
    "v=1&n=40&u0=sin(2*pi*x)&k1=0.1": True,
    "v=1&n=40&u0=1+sqrt(abs(x-0.5))": False,
    "v=1&n=40&u0=1+(x<0.5)&scheme=conservative": True,
    "v=1&n=40&scheme=conservative&theta=0.5": False,
    "v=1&n=41&scheme=v": False,
    "v=1&n=40&boundary=neumann": False,
}


def test_a_run_is_called_covered_only_under_a_theorems_hypotheses(probe):
    covered = [run["covered"] for run in probe("run", COVERED)]
    assert dict(zip(COVERED, covered, strict=True)) == COVERED


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_step_is_called_unstable_where_the_sawtooth_grows(probe, scheme):
    # For the heat equation with θ = 1/4, it keeps its size at λ = 1.
    base = f"v=1&k1=1&n=8&u0=1+cos(8*pi*x)/10&theta=0.25&t_end=0.25&scheme={scheme}"
    start, short, long = probe(
        "run",
        [base.replace("t_end=0.25", "t_end=0"), f"{base}&lam=0.9", f"{base}&lam=1.1"],
    )
    assert np.ptp(short["u"]) < np.ptp(start["u"]) < np.ptp(long["u"])
    assert "unstable" in long["message"] and "unstable" not in short["message"]
    assert all("1 at λ = 0.667" in run["message"] for run in (short, long))


def test_the_presets_are_those_of_python_and_end_as_they_do(probe):
    (presets,) = probe("presets", [None])
    assert list(presets) == list(playground.PRESETS)
    for name, run in zip(presets, probe("run", presets.values()), strict=True):
        outcome = playground.run(playground.PRESETS[name])
        status = "failed" if outcome.solution else "refused"
        assert run["status"] == (status if outcome.trouble else "complete"), name
        if run["status"] == "complete":
            assert bool(run["pinned"]) == outcome.solution.pinned.any(), name
            assert any(run["brokenAt"]) != all(outcome.monitor.held.values()), name


@pytest.mark.parametrize(
    "link",
    [
        "v=1&n=39&lam=0.7&offset=1/6",
        "v=1&n=30&u0=1&theta=0.3",
        "v=1&n=30&u0=1+x^2-(x<0.3)/2&k1=0.2&scheme=v&boundary=neumann,dirichlet&dt=1e-3",
        "v=1&n=50&scheme=conservative&drawing="
        + "_".join(str(5 * abs(i - 32)) for i in range(65)),
    ],
    ids=lambda link: link[:24],
)
def test_the_python_on_offer_repeats_the_run(probe, link, capsys):
    (run,), names = probe("run", [link]), {}
    exec(run["python"], names)
    assert names["sol"].steps == run["steps"]
    assert names["sol"].u[-1] == pytest.approx(run["u"], abs=1e-6)
    assert capsys.readouterr().out == f"max w = {max(run['w']):.4f}\n"
