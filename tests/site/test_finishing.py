"""The steps that finish the written pages, on small examples."""

import base64
import io
import re
import sys
from html import escape

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from formulas import as_tex
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pages import ROOT

from vhe_lite import plots

sys.path.append(str(ROOT / "book" / "_ext"))
from vhe_book.website import panels, typesetting  # noqa: E402
from vhe_book.website.search.linear import with_linear_formulas  # noqa: E402

HEAD = '<link href="_static/mathjax/formulas.css">'


def inline(tex):
    return (
        rf'<span class="math notranslate nohighlight">\({escape(tex, False)}\)</span>'
    )


@pytest.fixture(scope="module")
def typeset():
    typesetter = typesetting.Typesetter()
    yield lambda html: typesetter.page(html, "trial")
    typesetter.close()


def test_typesetting_keeps_mathml_spares_code_and_can_be_undone(typeset):
    number = '<span class="eqno">(1)<a href="#e">#</a></span>'
    display = rf'<div class="math notranslate" id="e">{number}\[a&lt;b\]</div>'
    html = rf"<p>{inline('x^2')}, the {inline('N')}th.</p>{display}<pre>\(y\)</pre>"
    done = typeset(html)
    assert done.count("<mjx-container") == 3
    assert "<msup><mi>x</mi><mn>2</mn></msup>" in done
    assert "</mjx-container>th.</span>" in done
    assert typeset(done) == done
    assert as_tex(done) == html


@pytest.mark.parametrize("tex", [r"\nosuchcommand", r"\frac{1}{"])
def test_a_bad_formula_is_a_warning_that_names_it(typeset, monkeypatch, tex):
    warnings = []
    monkeypatch.setattr(typesetting.logger, "warning", lambda *a: warnings.append(a[1]))
    typeset(inline(tex))
    (warning,) = warnings
    assert warning.startswith("trial: ") and tex in warning


def test_the_style_sheet_also_covers_the_pages_of_an_earlier_build(tmp_path):
    for name, tex in [("old", r"\xi"), ("new", r"\aleph")]:
        (tmp_path / f"{name}.html").write_text(HEAD + inline(tex), "utf-8")
        typesetting.typeset_site(tmp_path)
    rules = (tmp_path / "_static/mathjax/formulas.css").read_text("utf-8")
    has_rule = [f".mjx-c{ord(symbol):X}" in rules for symbol in "𝜉ℵ♣"]
    assert has_rule == [True, True, False]
    fonts = {
        family: TTFont(io.BytesIO(base64.b64decode(data))).getBestCmap()
        for family, data in re.findall(r"family: ([\w-]+);src: [^,]*,([^)]*)", rules)
    }
    assert set(fonts["MJXTEX-I"]) == {ord("ξ")}
    assert ord("ℵ") in fonts["MJXTEX"]
    (link,) = {
        page.read_text("utf-8").split(">")[0] for page in tmp_path.glob("*.html")
    }
    assert "?v=" in link


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\lambda=\Delta t/\Delta x^2", "λ = Δt/Δx⦃2⦄"),
        (r"\frac{a+b}{2}\le\sqrt{1-w}", "(a+b)/2 ≤ √(1−w)"),
        (r"B_{\max}<\sin x", "B⦅max⦄ &lt; sin x"),
    ],
)
def test_a_snippet_has_a_formula_as_a_line_of_text(typeset, tex, text):
    assert f">{text}</span>" in with_linear_formulas(typeset(inline(tex)))


@pytest.mark.parametrize("has_legend", [False, True])
@pytest.mark.parametrize("columns", [1, 2, 3])
def test_a_figure_is_cut_into_its_panels_with_their_labels(columns, has_legend):
    fig, _ = plots.figure(ncols=columns)
    for number, ax in enumerate(fig.axes):
        ax.plot([0, 1], label=f"the curve in panel {number}")
        ax.set(xlabel="x", ylabel="height")
    parts = list(fig.axes)
    if has_legend:
        parts.insert(0, fig.legend(loc="outside upper center", ncols=3, frameon=False))
    canvas = FigureCanvasAgg(fig)
    canvas.draw()
    ink = np.asarray(canvas.buffer_rgba())[..., :3].min(axis=2) < panels.PAPER
    boxes = np.array(panels.panels(ink)) * ink.shape[1]
    assert len(boxes) == (len(parts) if columns > 1 else 0)
    for (left, _, width, _), part in zip(boxes, parts, strict=False):
        true = part.get_tightbbox()
        assert left - 8 <= true.x0 and true.x1 <= left + width + 8
