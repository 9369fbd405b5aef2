"""The laboratory as a reader uses it, opened from a file."""

import re
import time

import numpy as np
import pytest
from playwright.sync_api import expect

import vhe_lite as vhe

pytestmark = pytest.mark.slow

LONG = "v=1&n=2000&lam=0.9"  # 180 000 steps


def settle(tab):
    tab.wait_for_selector('.vhe-lab[aria-busy="false"]')


@pytest.fixture
def lab(new_page, lab_file):
    """Return a function that opens a link in a new tab."""
    tabs = []

    def open_link(link="v=2&n=40", wait=True, **options):
        tabs.append(tab := new_page(**options))
        tab.goto(f"{lab_file}#{link}")
        if wait:
            settle(tab)
        return tab

    yield open_link
    for tab in tabs:
        faults = tab.faults
        tab.close()
        assert faults == []


def fact(tab, name):
    settle(tab)
    return tab.locator(f'dt:text-is("{name}") + dd').inner_text()


def curves(tab):
    settle(tab)
    lines = tab.locator(".lab-graph .lab-curve")
    return lines.evaluate_all("all => all.map(line => line.getAttribute('d'))")


def press(tab, name):
    tab.get_by_role("button", name=name).click()


def test_the_entry_point_solves_and_refuses(lab):
    tab = lab()
    options = dict(u0="arccos(sin(2*pi*x))", k1=0, k2=1, n=39, dt=1e-4, t_end=0.04)
    result = tab.evaluate("options => vheLab.solve(options)", options)
    sol = vhe.solve(vhe.paper.MODEL, vhe.paper.u0, vhe.Grid(39), 0.04, dt=1e-4)
    assert result["w"] == pytest.approx(sol.w[-1], abs=1e-8)
    assert "n must be" in tab.evaluate("vheLab.solve({n: 1}).catch(e => e.message)")


def test_the_keyboard_releases_the_peak_and_moves_through_time(lab):
    tab = lab()
    assert (fact(tab, "max w"), fact(tab, "pinned nodes")) == ("1.000", "2")
    expect(tab.locator('[name="theta"]')).to_be_hidden()
    tab.get_by_label("cells N, slider").press("ArrowLeft")
    peak = vhe.paper.run(39, theta=0.5, lam=0.1).w[-1].max()
    assert float(fact(tab, "max w")) == pytest.approx(peak, abs=1e-3)
    assert (fact(tab, "pinned nodes"), fact(tab, "CFL number")) == (
        "0",
        "0, since θ = 1",
    )
    tab.get_by_label("time t", exact=True).press("Home")
    assert fact(tab, "max w") == f"{np.cos(np.pi / 78):.3f}"
    tab.get_by_role("button", name="Play").press("Enter")
    expect(tab.locator(".lab-readout")).not_to_have_text("t = 0")
    tab.evaluate("document.querySelector('.lab-timeline button').click()")
    tab.locator("summary").press("Enter")
    tab.locator('[name="k1"]').fill("1/2")
    expect(tab).to_have_url(re.compile(r"#v=2&k1=0.5&n=39(&t=|$)"), timeout=30_000)


def test_a_run_is_marked_rough_until_the_slider_rests(lab):
    tab = lab("v=2&n=400")
    tab.clock.install()
    tab.clock.pause_at(time.time() + 60)
    tab.get_by_label("cells N, slider").press("ArrowLeft")
    expect(tab.locator(".lab-verdict")).to_contain_text("Rough", timeout=30_000)
    expect(tab.locator(".lab-facts dd").first).to_have_text("≈ 0.6")
    expect(tab.get_by_role("button", name="Download CSV")).to_be_disabled()
    press(tab, "Keep this run")
    tab.clock.resume()
    assert (fact(tab, "max w"), fact(tab, "their error")) == (
        "0.618",
        "under 0.001 in w",
    )
    expect(tab.locator(".lab-verdict")).to_contain_text("Covered")
    expect(tab.locator(".lab-legend")).not_to_contain_text("rough")
    expect(tab.locator(".lab-defect")).to_have_text("0.004")
    expect(tab.locator(".lab-trace .lab-curve.kept")).to_have_count(1)

    tab.evaluate("location.hash = 'v=1&n=399'")
    expect(tab.locator(".lab-facts")).to_contain_text(
        "about 0.014 in w", timeout=60_000
    )
    assert fact(tab, "max w") == "0.6038"
    tab.locator("summary").click()
    tab.locator('[name="k1"]').fill("1")
    expect(tab.locator(".lab-trace")).to_be_hidden(timeout=30_000)


def test_a_mistake_is_pointed_out_and_the_picture_stays(lab):
    tab = lab()
    before, field = curves(tab), tab.locator('[name="u0"]')
    field.fill("1 + <img src=x onerror=alert(1)>")
    expect(tab.locator(".lab-excerpt mark")).to_have_text("img")
    expect(field).to_have_attribute("aria-invalid", "true")
    tab.locator('[name="n"]').fill("2001")
    expect(tab.get_by_text("from 3 to 2000")).to_be_visible()
    field.fill("log(x - 2)")
    settle(tab)
    expect(tab.locator(".lab-verdict")).to_contain_text("not a number")
    assert curves(tab) == before
    assert tab.locator("img").count() == 0
    field.fill("1 + 2X²")
    expect(tab.locator(".lab-reading")).to_have_text("Read as 1 + 2·x^2")
    assert curves(tab) != before
    assert not any(tab.locator(".lab-complaint").all_inner_texts())


def test_each_kind_of_trouble_has_its_message(lab):
    tab = lab("v=1&<img src=x>")
    expect(tab.get_by_role("alert").first).to_contain_text("damaged")
    assert (tab.locator("img").count(), fact(tab, "max w")) == (0, "1.000")
    for link, phrase in {
        "scheme=v": "refuses this run",
        "n=99&dt=0.01": "Newton's method did not converge",
        "n=2000&lam=0.01": "the limit on this grid is 200000",
        "k1=1&n=40&theta=0&lam=0.8": "blew up",
    }.items():
        tab.evaluate("link => location.hash = link", f"v=1&{link}")
        expect(tab.locator(".lab-verdict")).to_contain_text(phrase, timeout=30_000)
    expect(tab.locator(".lab-broken").last).to_have_text("breaks at t = 0.0005")
    expect(tab.locator(".lab-mark")).to_be_visible()


def test_a_long_run_shows_progress_and_gives_way(lab):
    tab = lab(LONG, wait=False)
    tab.wait_for_function("document.querySelector('progress').value > 0")
    expect(tab.locator("progress")).to_be_visible()
    tab.evaluate(
        """() => new MutationObserver(() => self.pictures = (self.pictures ?? 0) + 1)
        .observe(document.querySelector(".lab-facts"),
            {childList: true, characterData: true, subtree: true})"""
    )
    expect(tab.locator(".lab-facts dd")).to_have_count(0)
    tab.locator('[name="n"]').fill("41")
    assert fact(tab, "pinned nodes") == "0"
    assert tab.evaluate("pictures") == 2  # the new run, and then its error
    expect(tab.locator("progress")).to_be_hidden()


def test_a_link_restores_a_drawing_the_kept_run_and_the_time(lab):
    tab = lab("v=2&n=41")
    press(tab, "Keep this run")
    box = tab.locator(".lab-graph-u").bounding_box()
    tab.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + box["height"] - 2)
    tab.mouse.down()
    tab.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + box["height"] + 9, steps=4)
    tab.mouse.up()
    settle(tab)
    tab.get_by_label("time t", exact=True).fill("20")
    press(tab, "Copy link")
    address = tab.locator("textarea").input_value()
    expect(tab).to_have_url(address, timeout=30_000)

    other = lab(address.split("#")[1])
    other.wait_for_selector(".lab-curve.kept")
    assert curves(other) == curves(tab)
    expect(other.locator(".lab-legend")).to_contain_text("kept: other data")
    press(other, "Drop the kept run")
    expect(other.locator(".lab-curve.kept")).to_have_count(0)


def test_a_finger_draws_only_after_the_button_is_pressed(lab):
    tab = lab("v=2&n=41", has_touch=True, viewport={"width": 375, "height": 700})
    screen = tab.context.new_cdp_session(tab)

    def stroke():
        box = tab.locator(".lab-graph-u").bounding_box()
        # Leftwards, since the browser may take a swipe to the right for "go back".
        for kind, share in [("Start", 0.7), ("Move", 0.5), ("Move", 0.4), ("End", 0)]:
            point = {"x": box["x"] + share * box["width"], "y": box["y"] + 3}
            touch = {"type": f"touch{kind}", "touchPoints": [point] if share else []}
            screen.send("Input.dispatchTouchEvent", touch)

    stroke()
    assert fact(tab, "pinned nodes") == "0"
    press(tab, "Draw")
    stroke()
    expect(tab).to_have_url(re.compile("drawing=.*_180_180_"), timeout=30_000)
    assert int(fact(tab, "pinned nodes")) > 5


def test_the_table_and_the_python_give_the_run_on_show(lab):
    tab = lab("v=1&n=30&k1=0.5&dt=0.01&theta=1")
    with tab.expect_download() as download:
        press(tab, "Download CSV")
    table = np.genfromtxt(download.value.path(), delimiter=",", names=True)
    assert np.unique(table["t"]) == pytest.approx([0, 0.01, 0.02, 0.03, 0.04])
    press(tab, "Copy Python")
    exec(tab.locator("textarea").input_value(), names := {})
    assert table["u"][-30:] == pytest.approx(names["sol"].u[-1], abs=1e-6)


@pytest.mark.parametrize("size", [1e-3, 1, 900])
def test_the_labels_of_an_axis_stay_inside_the_frame(lab, size):
    tab = lab(f"v=1&n=40&u0={size}*sin(2*pi*x)&k1=100&k2=100&t_end=0")
    left = tab.locator(".lab-graph text").evaluate_all(
        "all => Math.min(...all.map(label => label.getBoundingClientRect().left))"
    )
    assert left > tab.locator(".vhe-lab").bounding_box()["x"]


def test_a_thinned_curve_passes_through_every_point(probe):
    x = np.linspace(0, 300, 1501)
    smooth = 60 * np.sin(x / 40)
    spike = smooth + 30 * (np.arange(x.size) == 700)
    sawtooth = smooth + (-1.0) ** np.arange(x.size)
    shapes = [smooth, spike, sawtooth]
    paths = probe("pathThrough", [[x.tolist(), y.tolist()] for y in shapes])
    corners = [np.loadtxt(path[1:].split(), delimiter=",") for path in paths]
    for y, kept in zip(shapes, corners, strict=True):
        # A tenth of a pixel for thinning, and half as much for rounding.
        assert np.interp(x, *kept.T) == pytest.approx(y, abs=0.151)
    assert len(corners[0]) < 100


def test_the_bundler_refuses_what_it_cannot_join(bundle, tmp_path):
    (tmp_path / "a.js").write_text('import { b } from "./b.js";\n', "utf-8")
    (tmp_path / "b.js").write_text('import { a } from "./a.js";\n', "utf-8")
    (tmp_path / "c.js").write_text("export default 1;\n", "utf-8")
    with pytest.raises(ValueError, match="imports itself"):
        bundle(tmp_path / "a.js")
    with pytest.raises(ValueError, match="not supported"):
        bundle(tmp_path / "c.js")
