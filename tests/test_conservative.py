"""The conservative scheme: accuracy, structure, and fixed and adaptive steps."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

import vhe_lite as vhe
from vhe_lite import rosenbrock
from vhe_lite.paper import MODEL

pytestmark = pytest.mark.filterwarnings("error")

EXPECTED = vhe.paper.expected_values()
TRUE_W = {float(x): w for x, w in EXPECTED["viscosity_solution"]["w_at_x"].items()}
BOUNDARIES = ["periodic", "neumann", "dirichlet"]


def u0(x):
    return np.arccos(np.sin(2 * np.pi * x))


def run(grid, data=u0, t_end=0.04, model=MODEL, **options):
    return vhe.solve(model, data, grid, t_end, scheme="conservative", **options)


def error(sol, shift=0.0):
    w = CubicSpline(sol.x, sol.w[-1] + shift)
    return max(abs(w(x) - value) for x, value in TRUE_W.items())


def test_six_digits_at_1280_cells():
    assert error(run(vhe.Grid(1280), tol=1e-7)) < 2e-6


@pytest.mark.parametrize("n", [399, 400, 402])
@pytest.mark.parametrize("offset", [0, 1e-7, 1 / 6, 0.3141, 0.5])
def test_every_grid_finds_the_viscosity_solution(n, offset):
    sol = run(vhe.Grid(n, offset=offset))
    assert error(sol) < 2e-5
    assert not sol.pinned.any()


@pytest.mark.parametrize("offset", [0, 0.37])
def test_second_order_in_space(offset):
    coarse, fine = (error(run(vhe.Grid(n, offset=offset))) for n in (80, 640))
    assert np.log2(coarse / fine) / 3 == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize(
    ("model", "turn", "shift"),
    [
        (MODEL, 3 * np.pi, -6),
        (MODEL, -np.pi, 2),
        (vhe.OseenFrank(k1=1, k2=0), -np.pi / 2, 1),
        (vhe.OseenFrank(k1=1, k2=0), np.pi / 2, -1),
        (vhe.Model(lambda u: abs(np.sin(u))), 0, 0),
        (vhe.Model(lambda u: abs(np.sin(u))), np.pi, -2),
        (vhe.Model(lambda u: abs(np.sin(u - 1))), 1, -np.sin(1)),
    ],
)
def test_the_same_problem_between_other_zeros(model, turn, shift):
    sol = run(vhe.Grid(400), lambda x: u0(x) + turn, model=model)
    assert error(sol, shift) < 2e-5


@pytest.mark.parametrize("k2", [1e-12, 1e6])
def test_the_tolerance_does_not_depend_on_the_units(k2):
    sol = run(vhe.Grid(200), t_end=0.04 / k2, model=vhe.OseenFrank(0, k2))
    assert sol.u[-1] == pytest.approx(run(vhe.Grid(200)).u[-1], abs=1e-6)


def test_smooth_case_with_positive_constants():
    model = vhe.OseenFrank(k1=0.3, k2=2)
    sol = run(vhe.Grid(800), lambda x: 1 + np.sin(2 * np.pi * x), 0.01, model)
    expected = EXPECTED["smooth_case"]["u_at_eighths"]
    assert sol.u[-1, ::100] == pytest.approx(expected, abs=2e-5)


def test_neumann_ends_on_contact_points_give_the_viscosity_solution():
    sol = run(vhe.Grid(200, (0.25, 0.75), "neumann"))
    assert sol.w[-1, -1] == pytest.approx(TRUE_W[0.75], abs=2e-5)


@pytest.mark.parametrize("model", [MODEL, vhe.Model(lambda u: abs(np.sin(u)))])
@pytest.mark.parametrize("step", [{}, {"dt": 1e-4}])
def test_dirichlet_ends_on_contact_points_give_the_pinned_solution(model, step):
    sol = run(vhe.Grid(400, (0.25, 0.75), "dirichlet"), model=model, **step)
    expected = EXPECTED["pinned_solution"]["w_at_x"]["0.875"]
    assert sol.w[-1, 300] == pytest.approx(expected, abs=5e-4 if step else 2e-5)
    assert sol.u[-1, [0, -1]].tolist() == [0, np.pi]
    assert np.flatnonzero(sol.pinned).tolist() == [0, 400]


@pytest.mark.parametrize("boundary", ["periodic", "neumann"])
@pytest.mark.parametrize("step", [{}, {"tol": 1e-2}, {"dt": 0.01}])
@pytest.mark.parametrize("model", [MODEL, vhe.OseenFrank(k1=0.01, k2=2)])
def test_the_sum_of_v_is_conserved(boundary, step, model):
    grid = vhe.Grid(300, boundary=boundary)
    sol = run(grid, lambda x: 2 * np.sin(np.pi * (x - 0.123)) ** 2, model=model, **step)
    before, after = sol.v @ grid.weights
    assert abs(before) > 0.5
    assert after == pytest.approx(before, abs=1e-13)
    assert abs(sol.w[-1] - sol.w[0]).max() > 0.1


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 10**6),
    n=st.integers(3, 60),
    size=st.sampled_from([0.1, 3, 15]),
    dt=st.sampled_from([1e-5, 1e-2, 1, 1e3]),
    boundary=st.sampled_from(BOUNDARIES),
)
def test_backward_euler_is_monotone_and_contracts(seed, n, size, dt, boundary):
    grid = vhe.Grid(n, boundary=boundary)
    a, b = np.random.default_rng(seed).uniform(-size, size, (2, grid.size))
    first, second, above = (
        run(grid, MODEL.k_v_inverse(v), dt, dt=dt).v for v in (a, b, np.maximum(a, b))
    )
    before, after = abs(first - second) @ grid.weights
    assert (above[1] >= np.maximum(first[1], second[1]) - 1e-7).all()
    if boundary != "dirichlet":
        assert after <= before + 1e-9


@pytest.mark.parametrize("dt", [0.02, 1, 1e4])
def test_a_huge_step_solves_its_equation(dt):
    grid = vhe.Grid(2000)
    old, new = run(grid, t_end=dt, dt=dt).v
    rounding = 1e-14 * dt / grid.dx**2
    assert abs(new - old - dt * grid.d2(np.tanh(new))).max() < rounding


def manufactured(boundary, n, **step):
    """Return the error for v = cos(2 pi x) + sin(5 t) g(x), forced by a source."""
    wave = np.sin if boundary == "dirichlet" else np.cos
    k = 2 * np.pi

    def v(x, t):
        return 0.3 + (1 + np.sin(5 * t)) * wave(k * x)

    def source(x, t):
        w, slope = np.tanh(v(x, t)), k * (1 + np.sin(5 * t)) * wave(k * x + np.pi / 2)
        w_xx = (1 - w**2) * (-(k**2) * (v(x, t) - 0.3) - 2 * w * slope**2)
        return 5 * np.cos(5 * t) * wave(k * x) - w_xx

    grid = vhe.Grid(n, boundary=boundary)
    sol = run(grid, lambda x: MODEL.k_v_inverse(v(x, 0)), 0.2, source=source, **step)
    return abs(sol.v[-1] - v(grid.x, 0.2)).max()


@pytest.mark.parametrize("boundary", BOUNDARIES)
def test_second_order_with_a_source(boundary):
    coarse, fine = (manufactured(boundary, n, tol=1e-8) for n in (50, 100))
    assert coarse / fine == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize(("theta", "order"), [(1, 1), (0.5, 2)])
@pytest.mark.filterwarnings("ignore::vhe_lite.CFLWarning")
def test_order_of_fixed_steps(theta, order):
    exact = run(vhe.Grid(50), tol=1e-10).w[-1]
    coarse, fine = (
        abs(run(vhe.Grid(50), dt=dt, theta=theta).w[-1] - exact).max()
        for dt in (2e-4, 1e-4)
    )
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.05)


@pytest.mark.parametrize("tol", [1e-3, 1e-6, 1e-9])
def test_adaptive_steps_meet_the_tolerance_at_every_stored_time(tol):
    grid, times = vhe.Grid(60), [0, 0.01, 0.0135, 0.0135 + 1e-12, 0.02, 0.03]
    seen = []
    sol = run(grid, tol=tol, t_eval=times, callback=lambda state: seen.append(state.t))
    exact = solve_ivp(
        lambda t, v: grid.d2(np.tanh(v)),
        (0, 0.04),
        sol.v[0],
        method="DOP853",
        t_eval=times,
        max_step=5e-5,  # at the limit of stability its interpolant is inaccurate
        rtol=1e-12,
        atol=1e-12,
    )
    assert abs(sol.w - np.tanh(exact.y.T)).max() < 2 * tol
    assert {*times, 0.04} <= set(seen)
    assert (len(seen), sol.dt, sol.theta) == (sol.steps + 1, None, None)


def classical_tableau():
    """Undo the change of variables that spares the method products with J."""
    gamma = np.linalg.inv(np.eye(6) / rosenbrock.GAMMA - rosenbrock.C)
    third = rosenbrock.A[5] @ gamma
    return rosenbrock.A @ gamma, gamma, third + gamma[5], third


def test_order_conditions_of_the_rosenbrock_method():
    alpha, gamma, fourth, third = classical_tableau()
    beta, one = alpha + gamma, np.ones(6)
    c = alpha @ one
    trees = [one, beta @ one, c**2, beta @ beta @ one]
    trees += [c**3, c * (alpha @ beta @ one), beta @ c**2, beta @ beta @ beta @ one]
    exact = 1 / np.array([1, 2, 3, 6, 4, 8, 12, 24])
    assert np.array(trees) @ fourth == pytest.approx(exact, abs=1e-13)
    assert np.array(trees[:4]) @ third == pytest.approx(exact[:4], abs=1e-13)
    assert c == pytest.approx(rosenbrock.TIMES, abs=1e-13)
    assert gamma @ one == pytest.approx(rosenbrock.DRIFTS, abs=1e-13)


def test_the_rosenbrock_method_is_l_stable():
    alpha, gamma, b, _ = classical_tableau()

    def growth(z):
        return abs(1 + z * b @ np.linalg.inv(np.eye(6) - z * (alpha + gamma)).sum(1))

    assert max(growth(1j * y) for y in np.geomspace(1e-3, 1e5, 300)) <= 1 + 1e-13
    assert growth(-1e9) < 1e-7


@pytest.mark.parametrize("step", [{}, {"dt": 1e4}])
def test_a_long_run_settles_at_the_mean_of_v(step):
    grid = vhe.Grid(200)
    sol = run(grid, lambda x: 2 * np.sin(np.pi * x) ** 2, 1e6, **step)
    assert sol.v[-1] == pytest.approx(sol.v[0].mean(), abs=1e-10)
    assert sol.steps < 300


@pytest.mark.parametrize("angle", [1e-9, 1, np.pi / 2])
@pytest.mark.parametrize("step", [{}, {"dt": 0.01}])
def test_a_constant_stays(angle, step):
    sol = run(vhe.Grid(3), lambda x: angle, **step)
    assert sol.u[-1] == pytest.approx(angle, abs=1e-15)


def test_max_steps_stops_an_adaptive_run():
    with pytest.raises(vhe.SolverError, match="max_steps = 5") as caught:
        run(vhe.Grid(50), max_steps=5)
    assert caught.value.solution.steps == 5
    assert 0 < caught.value.t == caught.value.solution.t[-1] < 0.04


@pytest.mark.parametrize("step", [{}, {"dt": 0.003}])
def test_a_source_that_turns_to_nan_stops_the_run(step):
    with pytest.raises(vhe.SolverError) as caught:
        run(vhe.Grid(20), source=lambda x, t: np.sqrt(0.01 - t) + 0 * x, **step)
    assert 0.008 < caught.value.t <= 0.01
    assert np.isfinite(caught.value.solution.v).all()


def test_a_source_that_is_switched_on():
    def source(x, t):
        return 0 * x + (t > 0.3)

    sol = run(vhe.Grid(10), lambda x: np.pi / 2, 1, source=source)
    assert sol.v[-1] == pytest.approx(0.7, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dt": 0.01, "tol": 1e-6}, "not both"),
        ({"theta": 1, "tol": 1e-6}, "theta belongs to fixed steps"),
        ({"theta": 1}, "theta belongs to fixed steps"),
        ({"tol": 0}, "tol must be positive"),
        ({"tol": 1e-20}, "tol must lie in"),
        ({"dt": 1e-9}, "max_steps"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        run(vhe.Grid(10), **options)
