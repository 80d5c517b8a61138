"""Pens, fingers and palms as real devices deliver them, and the canvas that shows them."""

import pytest
from notebook_tab import finger, pen, spot, word

from inklattice_build.browser import wait_until


@pytest.mark.parametrize("pointer", ["pen", "mouse", "touch"])
def test_points_reach_storage_and_engine_as_they_were_given(open_tab, pointer):
    tab = open_tab(has_touch=pointer == "touch")
    strokes = [[40.25, 30.5, 70, 31.75, 71, 90, 140.5, 20], [200, 100]]
    tab.write(*strokes, pointer=pointer)
    tab.expect_text("bird\ndot")
    assert tab.note().points == strokes
    assert [call["add"][0]["points"] for call in tab.engine_calls("edit")] == strokes
    assert tab.inked((70, 31.75), (200, 100), (300, 100)) == [True, True, False]


def test_pressure_and_times_are_kept_and_pressure_shows(tab):
    tab.choose("Paper", "Plain")
    for y, pressure in (30, 0.05), (100, 1):
        tab.dispatch(
            pen("down", 40, y, pressure=pressure, time=1000),
            pen("move", 140, y, pressure=pressure, time=1012.5),
            pen("up", 140, y, time=1020),
        )
    light, heavy = tab.note().strokes.values()
    assert (light["pressures"], heavy["pressures"], heavy["times"]) == (
        [0.05] * 2,
        [1, 1],
        [0, 12.5],
    )
    assert tab.inked((90, 32), (90, 102)) == [False, True]


def test_ink_shows_before_the_pen_lifts_and_without_an_engine(open_tab):
    tab = open_tab(engine=False)
    tab.dispatch(pen("down", 40, 30), pen("move", 140, 30))
    assert tab.inked((90, 30), wet=True) == [True]
    tab.dispatch(pen("up", 140, 30))
    assert tab.inked((90, 30)) + tab.inked((90, 30), wet=True) == [True, False]


def test_touchstart_is_cancelled_so_that_scribble_leaves_strokes_alone(tab):
    script = "it => it.dispatchEvent(new Event('touchstart', {bubbles: true, cancelable: true}))"
    assert tab.surface.evaluate(script) is False


def test_a_cancelled_pen_keeps_its_ink(tab):
    tab.dispatch(pen("down", 40, 30), pen("move", 90, 40), pen("cancel", 0, 0))
    assert tab.note().points == [[40, 30, 90, 40]]


def test_coalesced_events_may_be_missing_empty_or_repeated(tab):
    def batch(*xs):
        return pen(
            "move", xs[-1], 30, time=xs[-1], coalesced=[pen("move", x, 30, time=x) for x in xs]
        )

    tab.dispatch(
        pen("down", 10, 30, time=10),
        batch(20, 30),
        batch(20, 30, 40, 40),
        pen("move", 50, 30, time=50, coalesced=[]),
        pen("move", 60, 30, time=60, coalesced=None),
        pen("up", 60, 30, time=70),
    )
    assert tab.note().points[0][0::2] == [10, 20, 30, 40, 50, 60]


@pytest.mark.parametrize("buttons", [32, 2])
def test_the_eraser_end_and_the_barrel_button_erase(tab, buttons):
    tab.write(word("cat"), word("dog", 1))
    tab.dispatch(pen("down", 44, 5, buttons=buttons), pen("move", 44, 60), pen("up", 44, 60))
    assert tab.note().points == [word("dog", 1)]


def test_a_palm_that_lands_first_leaves_no_mark_and_moves_nothing(tab):
    tab.dispatch(
        finger("down", 300, 300),
        finger("move", 340, 320),
        pen("down", 40, 30),
        finger("down", 400, 400, 2),
        finger("move", 400, 200, 2),
        finger("move", 340, 100),
        pen("move", 90, 30),
        pen("up", 90, 30),
        finger("up", 340, 100),
        finger("up", 400, 200, 2),
    )
    assert tab.note().points == [[40, 30, 90, 30]]
    assert tab.inked((60, 30)) == [True]


def test_a_palm_that_lifts_just_before_the_first_pen_is_wiped(tab):
    tab.dispatch(
        finger("down", 300, 300), finger("up", 302, 301), pen("down", 40, 30), pen("up", 40, 30)
    )
    assert tab.note().points == [[40, 30]]


def test_once_a_pen_is_seen_fingers_only_pan(tab):
    tab.dispatch(pen("down", 40, 230, time=0), pen("up", 40, 230, time=10))
    drag = [finger("down", 300, 300), finger("move", 300, 200), finger("up", 300, 200)]
    tab.dispatch(*(event | {"time": 5000} for event in drag))
    assert tab.note().points == [[40, 230]]
    assert tab.inked((40, 230), (40, 130)) == [False, True]

    tab.choose("A finger", "Always writes")
    tab.dispatch(*(event | {"time": 9000} for event in drag))
    assert tab.note().points[1] == [300, 400, 300, 300]


@pytest.mark.parametrize(("second_lands", "kept"), [(1050, []), (2000, [[200, 200, 260, 200]])])
def test_a_pinch_zooms_and_cancels_only_a_fresh_stroke(tab, second_lands, kept):
    tab.write(word("cat"), pointer="mouse")
    tab.dispatch(
        finger("down", 200, 200, time=1000),
        finger("move", 260, 200, time=1030),
        finger("down", 360, 200, 2, time=second_lands),
        finger("move", 460, 200, 2, time=2100),
        finger("up", 460, 200, 2, time=2200),
        finger("up", 260, 200, time=2200),
    )
    assert tab.note().points == [word("cat"), *kept]
    assert tab.page.locator(".zoom").inner_text() == "200%"


def test_two_wandering_fingers_scroll_without_zooming_or_drifting(tab):
    tab.write([500, 230], pointer="mouse")
    events = [finger("down", 200, 400), finger("down", 300, 400, 2)]
    for step in range(1, 11):
        y = 400 - 10 * step
        events += [finger("move", 200 - 2 * step, y), finger("move", 300 - step, y, 2)]
    tab.dispatch(*events, finger("up", 180, 300), finger("up", 290, 300, 2))
    assert tab.inked((500, 130)) == [True]
    assert tab.note().points == [[500, 230]]


def test_a_scribble_of_fifty_thousand_points_is_kept_whole(tab):
    tab.surface.evaluate("""(surface) => {
      const send = (type, i) => surface.dispatchEvent(new PointerEvent(type, {
        pointerType: "pen", pressure: 0.5, buttons: 1,
        clientX: 300 + (50 + i / 500) * Math.cos(i / 20), clientY: 300 + 150 * Math.sin(i / 20),
      }));
      send("pointerdown", 0);
      for (let i = 1; i < 50000; i++) send("pointermove", i);
      send("pointerup", 49999);
    }""")
    tab.expect_text("ink")
    assert (
        tab.page.workers[0].evaluate("calls.find((it) => it.add).add[0].points.length") == 100_000
    )


def test_turning_the_device_redraws_the_ink_at_its_pixel_ratio(open_tab):
    tab = open_tab(viewport={"width": 390, "height": 800}, device_scale_factor=3)
    tab.write(word("bird"))
    tab.page.set_viewport_size({"width": 800, "height": 390})
    wait_until(tab.page, "document.querySelector('canvas').width > 3 * 390")
    assert tab.inked(spot(), spot(1)) == [True, False]
    box = tab.surface.bounding_box()
    assert tab.page.locator("canvas").first.get_attribute("width") == str(int(3 * box["width"]))


def test_a_canvas_stays_within_the_pixels_that_ios_allows(open_tab):
    tab = open_tab(script="Object.defineProperty(window, 'devicePixelRatio', {value: 8})")
    tab.write(word("bird"))
    pixels = tab.page.locator("canvas").first.evaluate("it => it.width * it.height")
    assert 16_000_000 < pixels <= 16_777_216
    assert tab.inked(spot()) == [True]


def test_only_the_new_stroke_and_what_is_in_view_are_drawn(tab):
    tab.write(word("cat"))
    (first,) = tab.stored()
    far = [
        first["add"][0] | {"id": first["id"] + 1 + n, "points": [40, 2000 + n, 60, 2000 + n]}
        for n in range(500)
    ]
    tab.stored(put=[first | {"id": first["id"] + 1000, "add": far}])
    tab.reload()
    tab.page.evaluate("""() => {
      const { stroke } = CanvasRenderingContext2D.prototype;
      window.painted = 0;
      CanvasRenderingContext2D.prototype.stroke = function (path) {
        painted++;
        stroke.call(this, path);
      };
    }""")
    tab.write(word("dog", 1))
    tab.page.keyboard.press("ArrowDown")
    tab.inked(spot())
    assert 0 < tab.page.evaluate("painted") < 20
