"""Sources and ends put in the mass that they should, whenever and however they jump."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import vhe_lite as vhe

pytestmark = pytest.mark.filterwarnings("error")

INSULATED = vhe.Grid(20, boundary="neumann")
HEAT = vhe.OseenFrank(1, 1)
YEAR = 8760  # hours


def gain(sol):
    return np.diff(sol.v @ sol.grid.weights)[-1]


def heat(way, grid, t_end, level=1.0, speed=1.0, **options):
    """Return the last values for q_t = speed q_xx, from a constant."""
    start = np.full(grid.size, level)
    if way == "solve_v":
        return vhe.solve_v(lambda v: speed * v, start, grid, t_end, **options).v[-1]
    if way == "solve_w":
        return vhe.solve_w(lambda w: speed, start, grid, t_end, **options).w[-1]
    return vhe.solve(HEAT, start, grid, t_end, scheme=way, **options).u[-1]


def pulses(starts, length, height):
    return lambda t: height * any(a <= t < a + length for a in starts)


@pytest.mark.parametrize(
    ("source", "mass"),
    [
        (lambda x, t: 1.0 * (abs(x - 0.5) <= 0.0075), 0.015),
        (lambda x, t: 1 if abs(x - 0.5131) < 2e-4 else 0, 4e-4),
        (lambda x, t: (x < 0.01) * 2 * t, 0.01),
        (lambda x, t: 1.0 * (abs(x - 0.3 - t / 10) < 0.0123), 0.0246),
        (lambda x, t: 1e3 * (abs(x - 0.31) < 0.01) * (0.7 < t < 0.7003), 0.006),
    ],
)
def test_a_source_is_averaged_over_cells(source, mass):
    sol = vhe.solve_v(np.square, lambda x: 0, INSULATED, 1, source=source, tol=1e-4)
    assert gain(sol) == pytest.approx(mass, rel=1e-5)


@pytest.mark.parametrize("way", ["v", "conservative", "w"])
def test_a_narrow_source_in_the_other_schemes(way):
    options = {"source": lambda x, t: 1.0 * (abs(x - 0.52) < 0.01), "dt": 0.001}
    if way == "w":
        with pytest.warns(UserWarning) as caught:
            heat(way, INSULATED, 0.01, **options)
        assert "average=True" in str(caught[0].message)
    sol = vhe.solve(HEAT, np.cos, INSULATED, 0.01, scheme=way, average=True, **options)
    assert gain(sol) == pytest.approx(2e-4, rel=1e-6)


@pytest.mark.parametrize(
    "source",
    [
        lambda x, t: 20.0 * (np.arange(21) == 10),
        lambda x, t: 20.0 * np.isclose(x, 0.5),
        lambda x, t: 20 * np.sin(np.pi * x) / np.sin(np.pi * x).sum(),
    ],
)
def test_a_source_written_for_the_nodes_is_taken_there(source):
    sol = vhe.solve_v(np.exp, np.zeros(21), INSULATED, 0.1, source=source)
    assert gain(sol) == pytest.approx(0.1, rel=1e-9)


def test_six_wet_days_in_ten_years():
    rain = pulses([151, 700, 1302, 1999, 2603, 3301], 1, 0.02)
    sol = vhe.solve_v(lambda v: v + v**2, lambda x: 0.1, INSULATED, 3650, right=rain)
    assert gain(sol) == pytest.approx(0.12, rel=1e-6)


@pytest.mark.parametrize("Phi", [np.positive, np.square])
@pytest.mark.parametrize(
    ("flux", "mass"),
    [
        (pulses([5000.3], 1, 1), 1),
        (pulses([0, YEAR - 1], 1, 1), 2),
        (lambda t: np.exp(-(((t - 777) * 3) ** 2)), np.pi**0.5 / 3),
        (lambda t: np.interp(t, [3000, 3000.5, 3001], [0, 2, 0]), 1),
        (lambda t: np.sin(np.pi * t / YEAR) / 1e4 + (9 < t < 10) / 1e5, 0.55768892),
    ],
)
def test_an_hour_in_a_year(Phi, flux, mass):
    sol = vhe.solve_v(Phi, np.zeros(21), INSULATED, YEAR, left=lambda t: -flux(t))
    assert gain(sol) == pytest.approx(mass, rel=1e-5)


@pytest.mark.parametrize("way", ["solve_w", "w", "v", "conservative"])
def test_default_steps_of_every_scheme_land_on_a_pulse(way):
    grid = vhe.Grid(4, boundary="neumann")
    q = heat(way, grid, 1, right=pulses([0.3], 1e-4, 1e3))
    assert q @ grid.weights == pytest.approx(1.1, rel=1e-8)


@pytest.mark.parametrize("options", [{}, {"max_dt": 5e-3}, {"breakpoints": [0.3]}])
def test_a_strong_pulse(options):
    q = heat("solve_v", INSULATED, 1, 0, right=pulses([0.3], 0.001, 1000), **options)
    assert q @ INSULATED.weights == pytest.approx(1, rel=1e-8)


@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("late", [0, 3600, 1e9])
def test_a_wall_that_jumps_late(late, named):
    """The value is that of the Fourier series, in the middle of the slab."""
    grid = vhe.Grid(100, (0, 1e-3), ("dirichlet", "neumann"))
    options = {"left": lambda t: 1000 if t > late else 300}
    options |= {"breakpoints": [late]} if named else {}
    T = heat("solve_v", grid, late + 0.02, 300, 1.2e-5, **options)
    k = np.pi * (np.arange(9) + 0.5)
    exact = 1000 - 1400 * (np.sin(k / 2) / k) @ np.exp(-0.24 * k**2)
    assert T[50] == pytest.approx(exact, abs=0.05)


def test_a_jump_that_the_survey_cannot_see_is_passed():
    late = 1e8 + 0.5  # a stored time leads the steps into the pulse
    options = {"right": pulses([1e8], 1, 1e3), "t_eval": [0, late, 3.3e8]}
    sol = vhe.solve_v(np.positive, INSULATED.x, INSULATED, 3.3e8, **options)
    assert sol.v @ INSULATED.weights == pytest.approx([0.5, 500.5, 1000.5], rel=1e-4)


@pytest.mark.parametrize("step", [{}, {"dt": 0.3, "theta": 1}])
@pytest.mark.parametrize("way", ["solve_v", "solve_w", "conservative"])
def test_breakpoints_catch_any_pulse_and_are_landed_on(way, step):
    grid, times, jumps = vhe.Grid(4, boundary="neumann"), [], [0.5, 0.5 + 2**-24]
    options = {"breakpoints": jumps, "callback": lambda state: times.append(state.t)}
    q = heat(way, grid, 1, right=pulses([0.5], 2**-24, 2**20), **options, **step)
    assert q @ grid.weights == pytest.approx(1 + 1 / 16, rel=1e-8)
    assert set(jumps) <= set(times)


def test_an_explicit_step_does_not_look_back_across_a_breakpoint():
    grid = vhe.Grid(4, boundary="neumann")
    options = {"theta": 0, "dt": 0.01, "breakpoints": [0.105]}
    q = heat("solve_w", grid, 0.2, source=lambda x, t: t <= 0.105, **options)
    assert_allclose(q, 1.105)


@pytest.mark.parametrize("name", ["left", "right", "source"])
def test_fixed_steps_that_miss_a_pulse_are_told(name):
    grid, pulse = (
        vhe.Grid(4, boundary=("dirichlet", "neumann")),
        pulses([0.31], 0.01, 1),
    )
    forcing = {name: (lambda x, t: pulse(t)) if name == "source" else pulse}
    with pytest.warns(vhe.ConservationWarning, match=f"{name}.*0.31.*breakpoints"):
        heat("solve_v", grid, 1, 0, dt=0.1, **forcing)


def test_forcing_that_is_never_seen_is_told():
    with pytest.warns(vhe.DataWarning, match="right does nothing.*breakpoints"):
        heat("solve_v", INSULATED, 1, right=pulses([0.3], 1e-9, 1))


@pytest.mark.parametrize("bad", [[np.nan], "soon", [1j]])
def test_bad_breakpoints_are_named(bad):
    with pytest.raises((TypeError, ValueError), match="breakpoints"):
        heat("solve_v", INSULATED, 1, breakpoints=bad)


def film(width):
    return lambda x: 1.0 * (abs(x - 5.031e-4) < width / 2)


def test_a_thin_film_is_found_or_told():
    grid = vhe.Grid(100, (0, 1e-3), "neumann")
    sol = vhe.solve_v(lambda v: 1e-9 * v, film(1e-6), grid, 1)
    assert sol.v @ grid.weights == pytest.approx(1e-6, rel=1e-9)
    with pytest.warns(vhe.DataWarning, match="varies near x = 0.00050[23]"):
        vhe.solve_w(lambda w: 1e-9, film(1e-6), grid, 1)
    with pytest.warns(vhe.DataWarning, match="zero wherever it was sampled"):
        vhe.solve_v(lambda v: 1e-9 * v, lambda x: film(1e-13)(x + 1e-9), grid, 1)


@pytest.mark.parametrize(
    "drive", [{"right": 1}, {"left": -1}, {"source": lambda x, t: 5 * x**9}]
)
def test_the_w_scheme_is_told_of_mass_lost_near_a_zero_of_B(drive):
    grid = vhe.Grid(100, boundary="neumann")
    with pytest.warns(UserWarning) as caught:
        vhe.solve_w(lambda w: 2 * np.sqrt(w), lambda x: 1e-6, grid, 0.1, **drive)
    assert any("mass" in str(w.message) for w in caught)


def test_times_in_single_precision():
    times = np.linspace(0, 0.1, 5, dtype=np.float32)
    sol = vhe.solve_v(np.exp, np.cos, INSULATED, 0.1, t_eval=times)
    assert_allclose(sol.t, np.linspace(0, 0.1, 5), rtol=1e-7)


def test_a_forced_run_of_no_length():
    options = {"right": np.cos, "source": lambda x, t: x * t}
    assert_allclose(heat("solve_v", INSULATED, 0, **options), 1)
