"""A refined run is as accurate as it says, and its entropy defect converges."""

import numpy as np
import pytest
from pages import ROOT
from scipy.integrate import solve_ivp

import vhe_lite as vhe
from vhe_lite.analysis import entropy_defect

pytestmark = pytest.mark.slow


def without_time_error(w0, times):
    """Solve dw/dt = (1 - w²) D²w by SciPy, in v = artanh w for accuracy near ±1."""

    def rate(t, v):
        w = np.tanh(v)
        return (np.roll(w, 1) - 2 * w + np.roll(w, -1)) * w.size**2

    span, options = (0, times[-1]), dict(rtol=1e-8, atol=1e-8, t_eval=times)
    return np.tanh(solve_ivp(rate, span, np.arctanh(w0), "LSODA", **options).y.T)


@pytest.mark.parametrize(
    ("link", "n", "offset", "w0"),
    [
        ("n=399", 399, 0, lambda x: -np.sin(2 * np.pi * x)),
        ("n=100&offset=1e-4", 100, 1e-4, lambda x: -np.sin(2 * np.pi * x)),
        ("n=39&t_end=0.4", 39, 0, lambda x: -np.sin(2 * np.pi * x)),
        ("n=99&theta=0", 99, 0, lambda x: -np.sin(2 * np.pi * x)),
        ("n=99&theta=0.5", 99, 0, lambda x: -np.sin(2 * np.pi * x)),
        ("n=80&u0=1+(x<0.5)", 80, 0, lambda x: -np.cos(1 + (x < 0.5))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refined_run_is_within_its_error_at_every_time(probe, link, n, offset, w0):
    (run,) = probe("refined", [f"v=2&{link}"])
    film = np.loadtxt(run["film"])
    times, w = film[:, 0], film[:, 1:]
    error = abs(w - without_time_error(w0((np.arange(n) + offset) / n), times)).max()
    assert run["wasRough"] and run["stepping"] == "refined" and len(times) == 51
    assert run["cfl"] <= 1 + 1e-9
    assert error < 0.0005
    assert run["errors"]["w"] == pytest.approx(error, rel=0.3, abs=5e-5)


def test_a_given_step_is_kept_and_told_its_error(probe):
    (run,) = probe("refined", ["v=2&n=99&theta=1&dt=0.001"])
    (exact,) = without_time_error(-np.sin(2 * np.pi * np.arange(99) / 99), [0.04])
    assert (run["wasRough"], run["steps"]) == (False, 40)
    assert run["errors"]["w"] == pytest.approx(abs(run["w"] - exact).max(), rel=0.02)


def test_a_refinement_that_runs_out_of_steps_admits_its_error(probe):
    (run,) = probe("refined", ["v=2&n=7&k1=1e-3&t_end=100&u0=900sin(2pi x)&k2=0.02"])
    assert run["steps"] == 102400 and run["errors"]["w"] > 2.5e-4


def test_runs_with_nothing_to_refine_end_at_once(probe):
    links = ["v=2&t_end=0", "v=2&u0=1", "v=2&u0=0", "v=2&u0=1+1e-14x", "v=2&scheme=v"]
    runs = probe("refined", links)
    assert [run["status"] for run in runs] == ["complete"] * 4 + ["refused"]
    assert max(run["steps"] for run in runs) <= 400


@pytest.mark.parametrize(
    ("link", "grid", "scheme"),
    [
        ("n=40", vhe.Grid(40), "w"),
        ("n=39", vhe.Grid(39), "w"),
        ("n=40&boundary=neumann", vhe.Grid(40, boundary="neumann"), "w"),
        ("n=40&scheme=conservative", vhe.Grid(40), "conservative"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_entropy_defect_is_that_of_python(probe, link, grid, scheme):
    (run,) = probe("run", [f"v=2&{link}&theta=1&dt=2e-4"])
    steps = dict(scheme=scheme, theta=1, dt=2e-4, t_eval=np.linspace(0, 0.04, 201))
    sol = vhe.solve(vhe.paper.MODEL, vhe.paper.u0, grid, 0.04, **steps)
    assert run["defect"] == pytest.approx(
        entropy_defect(sol.w, sol.t, grid)[-1], abs=1e-7
    )


def test_there_is_no_defect_without_that_entropy(probe):
    links = ["k1=0.1", "k2=2", "boundary=dirichlet", "u0=max(x-0.5,0)", "u0=sin(2pi x)"]
    runs = probe("run", [f"v=2&n=40&{link}" for link in links])
    assert np.isnan([run["defect"] for run in runs]).all()


def test_the_defect_tends_to_zero_unless_a_node_is_pinned(probe):
    cells = [99, 199, 399, 100, 200, 400]
    runs = probe("refined", [f"v=2&n={n}" for n in cells])
    free, pinned = np.reshape([run["defect"] for run in runs], (2, 3))
    assert free[:-1] / free[1:] == pytest.approx(2, abs=0.3) and 0 < free[-1] < 0.005
    # Chapter 15 finds 0.297 for the pinned solution, from the mass that it releases.
    assert 2 * pinned[2] - pinned[1] == pytest.approx(0.297, abs=0.001)
    assert (pinned[0] - pinned[1]) / (pinned[1] - pinned[2]) == pytest.approx(
        2, abs=0.3
    )


@pytest.mark.chapter(14)
def test_the_chapter_quotes_what_its_links_give(probe):
    chapter = (ROOT / "book/chapters/14-playground.ipynb").read_text("utf-8")
    links = ["v=2&n=399&theta=1&dt=0.0004", "v=2&n=399", "v=2&n=400"]
    runs = probe("refined", links)
    for link, run in zip(links[:2], runs[:2], strict=True):
        assert f"[{max(run['w']):.3f}](14-playground.ipynb#{link})" in chapter
    assert f"on 399 ends at ${runs[1]['defect']:.3f}$" in chapter
    assert f"grows to ${runs[2]['defect']:.3f}$" in chapter
