"""How `solve` and `solve_w` treat their arguments, and how they fail."""

import math
import signal
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import vhe_lite as vhe
from vhe_lite import paper
from vhe_lite.watch import progress

GRID = vhe.Grid(20)


def solve(**changes):
    arguments = {"model": paper.MODEL, "u0": paper.u0, "grid": GRID, "t_end": 0.01}
    return vhe.solve(**{**arguments, **changes})


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"u0": [np.nan] * 20}, ValueError, "u0 must be finite"),
        ({"u0": lambda x: 1 / x}, ValueError, r"u0\(0\) is inf"),
        ({"u0": lambda x: math.log(x)}, ValueError, "u0 must be finite"),
        ({"u0": np.ones(20, complex)}, TypeError, "u0.*complex"),
        ({"u0": lambda x: 1j * x}, TypeError, "u0.*complex"),
        ({"u0": "sin(x)"}, TypeError, "u0"),
        ({"u0": None}, TypeError, "u0"),
        ({"u0": lambda x: None}, TypeError, "u0 returned None"),
        ({"u0": lambda x, t: x}, TypeError, "calling u0 failed"),
        ({"u0": lambda x: x[:3]}, ValueError, "u0 must return one value for each"),
        ({"u0": np.ones(7)}, ValueError, "u0 has length 7.*20 nodes"),
        ({"u0": np.ones(21)}, ValueError, "does not repeat its endpoint"),
        ({"u0": np.ones((2, 20))}, ValueError, "u0 must be one-dimensional"),
        ({"u0": np.ones(20), "average": True}, TypeError, "u0 must be a function"),
        ({"model": np.sin}, TypeError, "model must be a Model"),
        (
            {"model": vhe.Model(lambda u: u - 1)},
            ValueError,
            "c must.*not negative on u0",
        ),
        ({"grid": 20}, TypeError, "grid must be a Grid"),
        ({"theta": 1.1}, ValueError, "theta"),
        ({"theta": np.nan}, ValueError, "theta"),
        ({"dt": 0}, ValueError, "dt must be positive"),
        ({"dt": "0.1"}, TypeError, "dt"),
        ({"t_end": -1}, ValueError, "t_end"),
        ({"t_end": np.inf}, ValueError, "t_end"),
        ({"scheme": "u"}, ValueError, "scheme must be one of"),
        ({"scheme": "v"}, ValueError, "u0 is on a zero of c at x = 0.25"),
        ({"scheme": "v", "u0": lambda x: x - 0.52}, ValueError, "u0 crosses"),
        ({"tol": 1e-6}, ValueError, "tol"),
        ({"t_eval": [0, 1]}, ValueError, "t_eval must lie between"),
        ({"t_eval": [0.01, 0]}, ValueError, "t_eval must be strictly increasing"),
        ({"t_eval": []}, ValueError, "t_eval"),
        ({"source": 1.0}, TypeError, "source"),
        ({"source": lambda x, t: np.nan}, ValueError, "source"),
        ({"callback": 3}, TypeError, "callback"),
        ({"dt": 1e-12}, ValueError, "max_steps=np.inf"),
        ({"dt": 1e-320}, ValueError, "max_steps"),
        ({"dt": 0.001, "max_dt": 0.01}, ValueError, "max_dt.*leave dt out"),
        ({"max_dt": 1e-12}, ValueError, "larger max_dt"),
        ({"max_stored": 39}, ValueError, "max_stored=40"),
    ],
)
def test_bad_arguments_are_named(changes, error, message):
    with pytest.raises(error, match=message):
        solve(**changes)


@pytest.mark.parametrize("B", [lambda w: w, math.sqrt, lambda w: w**2 - 0.25])
def test_B_must_be_nonnegative_on_the_whole_range(B):
    with pytest.raises(ValueError, match="B must be finite and not negative"):
        vhe.solve_w(B, [-1, 1, -1, 1], vhe.Grid(4), 0.01)


def test_limits_can_be_lifted():
    assert solve(dt=1e-3, max_steps=np.inf, max_stored=np.inf).steps == 10


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (lambda x: 1, np.ones(20)),
        (lambda x: 1 + math.sin(x), 1 + np.sin(GRID.x)),
        (lambda x: 1 if x < 0.5 else 2, 1.0 + (GRID.x >= 0.5)),
        (lambda x: np.max([x, 0.5]), np.maximum(GRID.x, 0.5)),
        ([1, 2] * 10, np.tile([1.0, 2.0], 10)),
        (np.arange(20) % 3, np.arange(20.0) % 3),
    ],
)
def test_what_students_type(typed, meant):
    assert_allclose(solve(u0=typed).u, solve(u0=meant).u, atol=1e-13)


@pytest.mark.filterwarnings("ignore::vhe_lite.ConservationWarning")
def test_a_scalar_B_with_an_edge_to_its_domain():
    w0 = np.sin(np.pi * GRID.x) ** 2
    scalar = vhe.solve_w(math.sqrt, w0, GRID, 0.01)
    mirrored = vhe.solve_w(lambda w: np.sqrt(abs(w)), w0, GRID, 0.01)
    assert_allclose(scalar.w, mirrored.w, atol=1e-12)


def test_the_callers_arrays_are_left_alone():
    u0, times, states = paper.u0(GRID.x), np.array([0, 0.005]), []
    sol = solve(u0=u0, t_eval=times, callback=states.append)
    states[-1].w.fill(0)
    assert_array_equal(sol.w, solve(t_eval=times).w)
    sol.u[:] = sol.t[:] = -1
    assert_array_equal(u0, paper.u0(GRID.x))
    assert_array_equal(times, [0, 0.005])


@pytest.mark.parametrize("offset", [0, 0.3])
def test_cell_averages_of_a_sine_and_of_a_step(offset):
    grid = vhe.Grid(10, offset=offset)
    sine = vhe.solve(paper.MODEL, paper.u0, grid, 0, average=True).w[0]
    assert_allclose(sine, np.sinc(grid.dx) * paper.w0(grid.x), atol=1e-13)
    step = vhe.solve_w(abs, lambda x: float(0.2 < x < 0.613), grid, 0, average=True)
    assert_allclose(
        step.w[0],
        np.diff(np.clip((np.arange(11) + offset - 0.5) / 10, 0.2, 0.613)) * 10,
        atol=1e-10,
    )


def test_the_last_step_is_shortened_and_the_callback_sees_every_level():
    states = []
    sol = solve(dt=0.002, t_end=0.005, callback=states.append)
    assert [(s.step, s.t) for s in states] == list(enumerate([0, 0.002, 0.004, 0.005]))
    assert_array_equal(states[-1].u, sol.u[-1])
    assert list(sol.t) == [0, 0.005]


def test_t_eval_interpolates_and_does_not_change_the_steps():
    levels = solve(dt=0.002, t_eval=[0.002, 0.004, 0.01]).w
    between = solve(dt=0.002, t_eval=[0.0025, 0.01]).w
    assert_allclose(between[0], 0.75 * levels[0] + 0.25 * levels[1], atol=1e-15)
    assert_array_equal(between[-1], levels[-1])


def test_zero_time_returns_the_data():
    sol = solve(t_end=0)
    assert (sol.steps, list(sol.t)) == (0, [0])
    assert_allclose(sol.u, [paper.u0(GRID.x)], atol=1e-14)


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        solve(grid=vhe.Grid(1000), dt=1e-7, t_end=steps * 1e-7, theta=0)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(2000) < 1.2 * peak(20)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("theta", [None, 0, 0.25, 1])
def test_the_default_step_obeys_the_cfl_condition(theta):
    sol = solve(model=vhe.OseenFrank(0, 9), theta=theta)
    assert 2 * (1 - sol.theta) * 9 * sol.dt <= GRID.dx**2


def test_the_cfl_warning_comes_once_and_uses_the_maximum_between_nodes():
    def run(dt):  # B is 3.64 at every node, and 4 in between
        w0 = [-0.3, 0.3] * 10
        vhe.solve_w(lambda w: 4 * (1 - w**2), w0, GRID, 0.01, theta=0.5, dt=dt)

    with pytest.warns(vhe.CFLWarning, match="= 1.04 > 1") as caught:
        run(GRID.dx**2 / 4)
        run(1.04 * GRID.dx**2 / 4)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("ignore::vhe_lite.CFLWarning")
class TestFailure:
    def test_leaving_the_range_warns_once(self):
        with pytest.warns(vhe.RangeWarning) as caught:
            vhe.solve_w(paper.B, paper.w0, vhe.Grid(99), 0.04, dt=100 / 99**2)
        assert [w.category for w in caught].count(vhe.RangeWarning) == 1

    @pytest.mark.filterwarnings("ignore::vhe_lite.RangeWarning")
    def test_blow_up_carries_the_run_so_far(self):
        with pytest.raises(vhe.SolverError, match="blew up.*t = .*smaller dt") as info:
            vhe.solve_w(np.ones_like, [0, 1] * 10, GRID, 1, theta=0, dt=0.01)
        sol = info.value.solution
        assert list(sol.t) == [0, info.value.t]
        assert_allclose(abs(sol.w[-1] - 0.5), 15**sol.steps / 2)

    def test_an_implicit_step_with_no_root_is_an_error(self):
        def B(w):  # the step must move a node, and B vanishes once it has moved
            return 1.0 * (abs(w) > 0.99)

        with pytest.raises(vhe.SolverError, match="Newton.*t = 0") as info:
            vhe.solve_w(B, [-1, 1] * 10, GRID, 1, dt=0.1)
        assert_array_equal(info.value.solution.w, [[-1, 1] * 10])

    @pytest.mark.parametrize("theta", [0, 1])
    def test_a_nan_never_passes_silently(self, theta):
        with pytest.raises(vhe.SolverError) as info:
            solve(theta=theta, source=lambda x, t: np.sqrt(0.005 - t) + 0 * x)
        assert np.isfinite(info.value.solution.w).all()


def test_only_a_long_run_shows_progress(capsys, monkeypatch):
    monkeypatch.delenv("VHE_PROGRESS", raising=False)
    monkeypatch.setattr(progress, "DELAY", 1000)
    solve()
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "DELAY", 0)
    solve(progress=False)
    assert capsys.readouterr() == ("", "")
    solve()
    assert "100%" in capsys.readouterr().err


def test_a_solution_describes_itself():
    sol = solve()
    assert "2, at x = 0.25, 0.75" in repr(sol)
    assert "<td>OseenFrank(k1=0, k2=1)</td>" in sol._repr_html_()
    assert_allclose(sol.v[0], paper.v0(GRID.x))
    with pytest.raises(AttributeError, match="solve_w knows B but not c"):
        _ = vhe.solve_w(paper.B, paper.w0, GRID, 0).u


@pytest.mark.parametrize(
    "change",
    [
        lambda state: state.u.put(0, 1.0),
        lambda state: state.w.fill(0),
        lambda state: setattr(state, "u", np.zeros(20)),
    ],
)
def test_a_callback_that_writes_to_the_state_is_told_what_to_use(change):
    with pytest.raises(ValueError, match="changed state.*left or right"):
        solve(callback=change)


@pytest.mark.parametrize("scheme", ["w", "conservative"])
def test_ctrl_c_keeps_the_run_so_far(scheme, request):
    # A process that a shell starts in the background ignores this signal.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))

    def interrupt(state):
        if state.step == 3:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as info:
        solve(scheme=scheme, dt=0.001, callback=interrupt)
    so_far = info.value.solution
    assert_allclose(so_far.t, [0, 0.003])
    assert_allclose(so_far.w, solve(scheme=scheme, dt=0.001, t_end=0.003).w, atol=1e-14)
    assert "sys.last_value.solution" in info.value.__notes__[0]


def test_a_failure_with_theta_one_gets_advice_that_applies():
    with pytest.raises(vhe.SolverError, match="smaller dt, or else solve_v") as info:
        vhe.solve_w(lambda w: abs(w) > 0.99, [-1, 1] * 10, GRID, 1, theta=1, dt=0.1)
    assert "theta" not in str(info.value)
