"""The exam's answers, for many seeds, against floating point and the book's solver."""

import re
import shutil
import subprocess
from random import Random

import exam
import exam_questions as kinds
import numpy as np
import pytest
import sympy
from exam_questions import n, t, u, w, xi
from pages import ROOT
from pytest import approx
from scipy.integrate import quad, solve_ivp

import vhe_lite as vhe

SEEDS = range(60)


def drawn(kind):
    return [kind(Random(seed)).facts for seed in SEEDS]


def function(variable, formula):
    return sympy.lambdify(variable, formula, "numpy")


def floats(values):
    return np.array(values, dtype=float)


def variation(a):
    return np.abs(np.diff(a, append=a[0])).sum()


def test_the_transform_by_quadrature():
    for f in drawn(kinds.transform):
        c, angle = function(u, f["c"]), float(f["angle"])
        for end in (angle, 0.9 * angle):
            integral = quad(c, f["base"], end)[0]
            assert float(f["w"].subs(u, end)) == approx(integral)
            assert float(f["B"].subs(w, integral)) == approx(c(end) ** 2)
        assert c(angle) == approx(float(f["there"])) and c(angle) > 0
        assert float(f["bound"]) * c(angle) == approx(f["slope"])


def printed_stencil(tex):
    """Read the weights from the formula that the student sees."""
    fraction = re.match(r"\\tfrac1(\d)", tex)
    terms = re.findall(r"([+-]?)(\d?)w_(?:j|\{j([+-]\d)\})", tex)
    scale = int(fraction[1]) if fraction else 1
    return {int(k or 0): int(sign + (size or "1")) / scale for sign, size, k in terms}


def test_the_amplification_factor_by_applying_the_stencil():
    angles = np.linspace(0, np.pi, 2001)
    for f in drawn(kinds.amplification):
        stencil, theta = printed_stencil(f["stencil"]), float(f["theta"])
        assert sum(size * k**2 for k, size in stencil.items()) == approx(2)
        L = sum(size * np.exp(1j * k * angles) for k, size in stencil.items())
        assert function(xi, f["symbol"])(angles) == approx(-L, abs=1e-12)
        assert np.abs(L).max() == approx(float(f["top"]), rel=1e-5)
        lam = floats([f["given"], f["limit"], 1.001 * f["limit"]])[:, None]
        g = (1 + lam * f["b"] * (1 - theta) * L) / (1 - lam * f["b"] * theta * L)
        assert g[0, 1000] == approx(float(f["g"]), abs=1e-12)
        assert np.abs(g[1]).max() < 1 + 1e-12 < np.abs(g[2]).max()


def test_the_weak_solution_by_integrating_against_a_test_function():
    for f in drawn(kinds.weak_solution):
        period, B, A = f["period"], function(w, f["B"]), function(t, f["A"])
        dx, slope_of_B = period / 4000, B(1) - B(0)
        x = (np.arange(4000) + 0.5) * dx
        phi, arch = 2 + np.cos(2 * np.pi * x / period), x * (period - x)
        phi_x = -2 * np.pi / period * np.sin(2 * np.pi * x / period)
        rate = A(0.1 + 1e-20j).imag * 1e20
        tent = np.interp(
            x, [0, period / 2, period], [f["level"], f["peak"], f["level"]]
        )
        tent_x = np.sign(period / 2 - x) * np.diff(tent)[0] / dx
        for values, w_x, w_t, wanted in (
            (f["level"] + A(0.1) * arch, A(0.1) * (period - 2 * x), rate * arch, 0),
            (tent, tent_x, 0, float(f["leak"])),  # phi is 1 at the top
        ):
            terms = w_t * phi + B(values) * w_x * phi_x + slope_of_B * w_x**2 * phi
            assert -terms.sum() * dx == approx(wanted, abs=1e-3)
        assert A(0) == f["start"] and rate == approx(f["rate"] * A(0.1) ** 2)
        assert float(f["jump"].subs(t, 0)) == approx(2 * A(0) * arch[0] / x[0], 1e-3)
        assert tent_x[-1] - tent_x[0] == approx(float(f["kink"]))


def test_the_step_by_the_books_solver():
    for f in drawn(kinds.step_by_hand):
        B, old, grid = function(w, f["B"]), floats(f["old"]), vhe.Grid(5)
        top = B(np.linspace(old.min(), old.max(), 301)).max()
        assert (f["top"], float(f["limit"])) == approx((top, 1 / (2 * top)))
        dt = grid.dx**2 / (2 * top)
        steps = vhe.solve_w(B, old, grid, 3 * dt, theta=0, dt=dt, t_eval=[dt, 3 * dt]).w
        assert floats(f["new"]) == approx(steps[-2])
        wanted = [variation(old), variation(steps[-2])]
        assert floats([f["before"], f["after"]]) == approx(wanted)
        assert steps[-1][f["pin"]] == old[f["pin"]]


def test_hartens_conditions_by_the_matrices_of_the_step():
    eye = np.eye(4)
    forward, backward = np.roll(eye, -1, 0) - eye, eye - np.roll(eye, 1, 0)
    facts = drawn(kinds.harten_conditions)
    for f in facts:
        left, right = (
            np.diag(np.roll(floats(f["minus"]), 1)),
            np.diag(floats(f["plus"])),
        )
        step = eye - left @ backward + right @ forward
        on_jumps = eye + forward @ (right - left @ np.roll(eye, 1, 0))
        assert floats(f["node"]) == approx(1 - step.diagonal())
        assert floats(f["edge"]) == approx(1 - on_jumps.diagonal())
        holds = {"node": step.min() >= 0, "edge": on_jumps.min() >= 0}
        assert [name for name in holds if holds[name]] == [f["holds"]]
        old, new = floats(f["old"]), step @ f["old"]
        assert f["new"] == approx(new)
        assert (f["before"], f["after"]) == (variation(old), variation(new))
        kept = {
            "range": old.min() <= new.min() and new.max() <= old.max(),
            "variation": variation(new) <= variation(old),
        }
        assert kept[f["kept"]] and not kept[f["lost"]]
    assert {f["holds"] for f in facts} == {"edge", "node"}


def test_the_variant_by_its_step_on_a_spike():
    for f in drawn(kinds.variant):
        grid, spike = vhe.Grid(int(1 / f["dx"])), np.eye(int(1 / f["dx"]))[1]
        drift = {"+": grid.d_plus, "-": grid.d_minus}[f["side"]](spike)
        gain = f["top"] * grid.d_plus(grid.d_minus(spike)) + int(f["term"]) * drift
        left, right = (sympy.S(f[k]).subs("b_j", f["top"]) for k in ("left", "right"))
        assert grid.dx**2 * gain[:3] == approx(floats([right, -f["most"], left]))
        explicit = spike + float((1 - f["theta"]) * f["limit"]) * grid.dx**2 * gain
        assert explicit[1] == approx(0, abs=1e-12) and explicit.min() > -1e-12


def test_continuity_in_time_by_a_run_that_attains_the_bound():
    x = np.arange(16) / 4
    for f in drawn(kinds.continuity_in_time):
        start = np.interp(x, range(4), f["values"], period=4)
        assert variation(4 * np.diff(start, append=start[0])) == approx(f["V"])

        def heat(_, a, top=f["top"]):
            return 16 * top * (np.roll(a, 1) - 2 * a + np.roll(a, -1))

        later = solve_ivp(heat, (0, 1e-7), start).y[:, -1]
        assert np.abs(later - start).sum() / 4e-7 == approx(f["rate"], rel=1e-3)
        assert (
            f["constant"] ** 2 == 2 * f["rate"] * f["twice"]
            and f["twice"] == 2 * f["V"]
        )


def test_the_ripple_by_sampling_it():
    teeth, samples = 100, 420  # so that a sample falls on every peak
    phase = np.arange(teeth * samples) % samples / samples
    for f in drawn(kinds.ripple):
        ripple = np.minimum(f["up"] * phase, f["down"] * (1 - phase)) / teeth
        slope = np.diff(ripple, append=0) * teeth * samples
        B_prime = function(w, f["B"].diff(w))(f["level"] + ripple)
        assert ripple.max() == approx(float(f["height"].subs(n, teeth)))
        assert (slope > 0).mean() == approx(float(f["share"]))
        assert (slope**2).mean() == approx(f["square"])
        assert (B_prime * slope**2).mean() == approx(f["limit"], rel=0.01)
        assert variation(slope) == approx(float(f["variation"].subs(n, teeth)))


def test_marks_add_up_and_numbers_are_small():
    for seed in SEEDS:
        for question in kinds.questions(str(seed)):
            assert sum(part.marks for part in question.parts) == 10
            for part in question.parts:
                steps = re.findall(r"\s\[(\d)\]", part.answer)
                assert sum(map(int, steps)) == part.marks
            printed = " ".join(map(exam.as_tex, question.facts.values()))
            assert "." not in printed
            assert max(map(int, re.findall(r"\d+", printed))) <= 150


def test_the_seed_decides_every_question():
    assert exam.document("a", True) == exam.document("a", True)
    for kind in kinds.KINDS:
        assert len(set(map(str, drawn(kind)))) >= 15


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("xelatex"), reason="TeX is not installed")
def test_only_the_scheme_has_answers_and_neither_shows_the_seed(tmp_path):
    exam.main([r"secret \input{x} %", "--out", str(tmp_path)])
    paper, scheme = (
        subprocess.check_output(["pdftotext", path, "-"]).decode()
        for path in sorted(tmp_path.glob("*.pdf"))
    )
    assert "8. Passing to the limit" in paper and "80 marks" in paper
    assert "Answer." not in paper
    assert scheme.count("Answer.") == paper.count(" marks]") > 20
    assert not re.search("secret|@", paper + scheme)


def test_git_ignores_the_place_of_the_exams():
    assert "/course/" in (ROOT / ".gitignore").read_text("utf-8").split()
