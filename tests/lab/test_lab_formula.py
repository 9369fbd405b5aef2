"""The parser reads a formula as it was meant, never guesses, and points at mistakes."""

import contextlib
import random

import numpy as np
import pytest

pytestmark = pytest.mark.slow

X = np.array([0.137, 0.52, 0.871])
FUNCTIONS = {
    1: "sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh exp "
    "log sqrt abs sign floor",
    2: "minimum maximum",
    3: "clip where",
}


def random_formula(chance, depth):
    def part():
        return random_formula(chance, depth - 1)

    kind = chance.randrange(7) if depth else 0
    if kind == 0:
        return chance.choice(["x", "x", "x", "pi", "np.e", "2.3", ".7", "31e-1"])
    if kind == 1:
        return chance.choice([f"-{part()}", f"+{part()}", f"({part()})"])
    if kind == 2:
        count = chance.choice([1, 1, 1, 2, 3])
        name = chance.choice(FUNCTIONS[count].split())
        return f"{name}({', '.join(part() for _ in range(count))})"
    if kind == 3:
        return f"(1.0 * ({part()} {chance.choice(['<', '<=', '>', '>='])} 0.61))"
    return part() + chance.choice(["+", " - ", "*", "/", "**", " % 0.377 + "]) + part()


def by_python(source, x=X):
    with np.errstate(all="ignore"):
        return eval(source, {**vars(np), "np": np, "x": x}) + 0 * x


def test_random_formulas_have_the_values_that_python_gives(probe):
    chance, expected = random.Random(1), {}
    while len(expected) < 500:
        source = random_formula(chance, 3)
        try:
            values, nearby = by_python(source), by_python(source, X + 1e-13)
        except (ArithmeticError, TypeError):
            continue
        tame = np.isrealobj(values) and (abs(values) < 1e3).all()
        if tame and np.allclose(values, nearby, rtol=0, atol=1e-9):
            expected[source] = values
    parsed = probe("formula", [[source, X.tolist()] for source in expected])
    for (source, values), result in zip(expected.items(), parsed, strict=True):
        assert result["values"] == pytest.approx(values, abs=1e-8), source
        assert by_python(result["python"]) == pytest.approx(values, abs=1e-8), source


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2^-1*4", 2),
        ("-x % 3", 1),
        ("(x > 1) - (x < 1)", 1),
        ("max(x, π) − min(x, 1)", np.pi - 1),
    ],
)
def test_spellings_beyond_numpy(probe, source, value):
    (result,) = probe("formula", [[source, [2]]])
    assert result["values"] == [value]
    assert by_python(result["python"], np.array([2.0])) == value


WRITTEN = {
    "2x": "2*x",
    "x(1-x)": "x*(1-x)",
    "sin(2πx)": "sin(2*pi*x)",
    "sin(2 pi x)": "sin(2*pi*x)",
    "sin 2πx": "sin(2*pi*x)",
    "sin2pix + 1": "sin(2*pi*x) + 1",
    "0,5*x": "0.5*x",
    "max(0,5*x) + sin(0,5)": "maximum(0, 5*x) + sin(0.5)",
    "0.2<x<0.8": "(0.2<x)*(x<0.8)",
    "0.9 ≥ x \\geq 0.5": "(x>=0.5)*(x<=0.9)",
    "|x-0.5|": "abs(x-0.5)",
    "||x-1|-0.5|": "abs(abs(x-1)-0.5)",
    "2|x| - 3|x-1|": "2*abs(x) - 3*abs(x-1)",
    "|x||x-1|": "abs(x)*abs(x-1)",
    "\\sin(2\\pi x)": "sin(2*pi*x)",
    "√x": "sqrt(x)",
    "√3/2 + √(1+x)": "sqrt(3)/2 + sqrt(1+x)",
    "x²": "x**2",
    "x⁻¹ + x¹²": "1/x + x**12",
    "2·x": "2*x",
    "Sin(2*Pi*X)": "sin(2*pi*x)",
    "math.sin(x)": "sin(x)",
    "u=x": "x",
    "u₀(x) = x": "x",
    "sin^2(x)": "sin(x)**2",
    "sin²x cos x": "sin(x)**2*cos(x)",
    "sinhx": "sinh(x)",
    "sin x^2": "sin(x**2)",
    "2xe^x": "2*x*exp(x)",
    "x^2(1-x)": "x**2*(1-x)",
    "e^x sin x": "exp(x)*sin(x)",
    "(1/2)x + 1/2*x": "x",
    "2e-1x": "0.2*x",
    "$u_0(x) = \\frac\\pi2 - \\tfrac12\\sin 10\\pi x$": "pi/2 - sin(10*pi*x)/2",
    "\\frac52\\max(1-4\\lvert x-\\frac12\\rvert,0)": "2.5*maximum(1-4*abs(x-0.5), 0)",
    "\\arccos\\left(\\sin\\frac{\\pi x}{2}\\right)": "arccos(sin(pi*x/2))",
}


def test_formulas_are_read_as_people_write_them(probe):
    results = probe("formula", [[source, X.tolist()] for source in WRITTEN])
    for (source, meant), result in zip(WRITTEN.items(), results, strict=True):
        assert result.get("values") == pytest.approx(by_python(meant)), (source, result)
    assert results[4]["reading"] == "sin(2·π·x)"


AMBIGUOUS = {
    "1/2x": "(1/2)·x or 1/(2·x)",
    "x/2 pi": "(x/2)·π or x/(2·π)",
    "1/2(x+1)": "(1/2)·(x + 1) or 1/(2·(x + 1))",
    "1/sin x cos x": "(1/sin(x))·cos(x) or 1/(sin(x)·cos(x))",
    "e^2x": "e^2·x or e^(2·x)",
    "2^-x(1-x)": "2^(−x)·(1 − x) or 2^(−x·(1 − x))",
    "sin x/2": "sin(x)/2 or sin(x/2)",
    "sin 2*x": "sin(2)·x or sin(2·x)",
    "sin x(1-x)": "sin(x)·(1 − x) or sin(x·(1 − x))",
    "sin 2√x": "sin(2)·sqrt(x) or sin(2·sqrt(x))",
    "√2x": "sqrt(2)·x or sqrt(2·x)",
    "1,500": "1.500 or 1500",
}


def test_an_ambiguous_formula_is_refused_with_both_readings(probe):
    results = probe("formula", [[source, []] for source in AMBIGUOUS])
    for readings, result in zip(AMBIGUOUS.values(), results, strict=True):
        assert f"This could mean {readings}." in result["error"]


def written_by_hand(chance, depth):
    """Return one formula twice: in a random mixture of customs, and in Python."""
    pick = chance.choice
    if depth == 0:
        number = pick([("2", "2"), ("0.3", "0.3"), ("0,25", "0.25"), ("31", "31")])
        return pick(
            [(pick("xX"), "x")] * 3 + [(pick(["π", "pi", "\\pi "]), "pi"), number]
        )
    (a, p), (b, q) = (written_by_hand(chance, chance.randrange(depth)) for _ in "ab")
    # Wrapped, it is one factor whatever stands beside it.
    A, B = (pick(["({})", "[{}]", "\\left({}\\right)"]).format(t) for t in (a, b))
    name = pick(["sin", "cos", "tanh", "arctan"])
    call = pick([name, name.title(), f"\\{name}", f"np.{name}", f"math.{name}"])
    times = pick(["", " ", "*", "·", " × ", "\\cdot ", "\\,"])
    forms = [
        (f"{a} + {b}", f"{p} + {q}"),
        (f"{a} {pick('-−')} {B}", f"{p} - ({q})"),
        (f"{A}{times}{B}", f"({p}) * ({q})"),
        (f"3{times}x{times}{A}", f"3 * x * ({p})"),
        (pick([f"{A}/{B}", f"\\frac{{{a}}}{{{b}}}"]), f"({p}) / ({q})"),
        (A + pick(["²", "^2", "**2", "^{2}"]), f"({p})**2"),
        (f"{call}{A}", f"{name}({p})"),
        (f"{call}{pick(['²', '^2', '^{2}'])}{A}", f"{name}({p})**2"),
        (f"{call} 2{pick(['πx', ' pi x', 'pix'])}", f"{name}(2*pi*x)"),
        (pick([f"|{A}|", f"\\left|{a}\\right|"]), f"abs({p})"),
        (pick(["√{}", "\\sqrt{{{}}}"]).format(f"(1+{A}²)"), f"sqrt(1+({p})**2)"),
        (f"(0.21 < {a} {pick(['≤', '<='])} 2.1)", f"1.0*(0.21 < {p})*({p} <= 2.1)"),
    ]
    return pick(forms)


def test_a_formula_means_the_same_however_it_is_written(probe):
    chance, expected = random.Random(3), {}
    while len(expected) < 1000:
        source, meant = written_by_hand(chance, 4)
        with contextlib.suppress(ZeroDivisionError):
            values = by_python(meant)
            if len(source) <= 500 and (abs(values) < 1e4).all():
                expected[source] = values
    results = probe("formula", [[source, X.tolist()] for source in expected])
    for (source, values), result in zip(expected.items(), results, strict=True):
        assert result.get("values") == pytest.approx(values, abs=1e-8), (source, result)
        assert by_python(result["python"]) == pytest.approx(values, abs=1e-8), source


def test_the_reading_on_show_is_the_formula_that_is_solved(probe):
    chance = random.Random(4)
    bits = [*"xxx23π()|²√+-*/^%< ", "sin", "cos ", "e^", "\\frac12", "0,5", "(x)"]
    texts = {"".join(chance.choices(bits, k=chance.randint(1, 7))) for _ in range(9000)}
    results = probe("formula", [[text, X.tolist()] for text in sorted(texts)])
    read = [result for result in results if "reading" in result]
    assert len(read) > 500
    again = probe("formula", [[result["reading"], X.tolist()] for result in read])
    for first, second in zip(read, again, strict=True):
        assert second["reading"] == first["reading"]
        assert second["python"] == first["python"]
        np.testing.assert_array_equal(second["values"], first["values"])


@pytest.mark.parametrize(
    ("source", "start", "phrase"),
    [
        ("", 0, "ends too soon"),
        ("sin(2*pi*x", 3, "never closed"),
        ("x)", 1, "never opened"),
        ("x2", 1, "operator"),
        ("1 1/2", 2, "operator"),
        ("1.2.3", 3, "operator"),
        ("2e-", 1, "2*e"),
        ("log10(x)", 0, "base e"),
        ("\\sqrt[3]{x}", 0, "powers"),
        ("\\frac x", 0, "braces"),
        ("(x]", 2, "never opened"),
        ("sin^-1(x)", 0, "inverse or the reciprocal"),
        ("sin⁻¹x", 0, "inverse or the reciprocal"),
        ("|2|x|-1|", 4, "two ways"),
        ("|2|-x|+1|", 5, "two ways"),
        ("1 + sine(x)", 4, "unknown"),
        ("sin -x", 0, "brackets"),
        ("max(x)", 0, "two arguments"),
        ("0, 5*x", 1, "decimals"),
        ("x * / 2", 4, "belongs here"),
        ("1e999", 0, "too large"),
        ("constructor(x)", 0, "unknown"),
        ("x; exp(1)", 1, "no meaning"),
        ("x; alert(1)", 3, "unknown"),
        pytest.param("(" * 99 + "x" + ")" * 99, 40, "40 deep", id="deep"),
        pytest.param("0<(" * 12 + "x" + ")<1" * 12, 7, "Too many", id="chains"),
        pytest.param("x+" * 300 + "x", 500, "500 characters", id="long"),
    ],
)
def test_a_mistake_is_named_and_placed(probe, source, start, phrase):
    (result,) = probe("formula", [[source, []]])
    assert phrase in result["error"]
    assert result["start"] == start


def test_any_text_is_a_formula_or_a_placed_mistake(probe):
    chance = random.Random(2)
    bits = [*"xxx1122(())+-*/^%<>=,. e_'\"[;\\é\n\0", "sin(", "np.", "max", "__proto__"]
    bits += ["|", "²", "\\frac", "{", "}", "$", "İ", "ſ", "😀", "<b>", "constructor"]
    texts = ["".join(chance.choices(bits, k=chance.randrange(8))) for _ in range(3000)]
    results = probe("formula", [[text, []] for text in texts])
    assert 50 < sum("python" in result for result in results) < 1000
    names = {"np", "x", "pi", "e", *" ".join(FUNCTIONS.values()).split()}
    for text, result in zip(texts, results, strict=True):
        if "python" in result:
            code = compile(result["python"], "formula", "eval")
            assert set(code.co_names) <= names
        else:
            assert 0 <= result["start"] <= len(text.encode("utf-16-le")) // 2
