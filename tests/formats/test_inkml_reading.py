from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ink_files import inkml, only_page, points_of

from inklattice.errors import InkError
from inklattice.formats.reading import read_pages


def channels(*names):
    listed = "".join(f'<channel name="{name[0]}" {name[2:]}/>' for name in names)
    return f"<traceFormat>{listed}</traceFormat>"


@pytest.mark.parametrize(
    ("body", "points"),
    [
        ("<trace>1 2, 3.5 -4e1,</trace>", [[1, 2, 3.5, -40]]),
        ("<trace>1 2 900, 3 4 910</trace>", [[1, 2, 3, 4]]),
        ("<trace>10 20,'1'2,\"1\"-1,0 0,!5!6</trace>", [[10, 20, 11, 22, 13, 23, 15, 24, 5, 6]]),
        ("<trace>1 2,* 3,'2 ?,**</trace>", [[1, 2, 1, 3, 3, 3, 5, 3]]),
        ("<trace>#10 -#A,1-2,.5.25</trace>", [[16, -10, 1, -2, 0.5, 0.25]]),
        (channels("T", "Y", "X") + "<trace>0 1 2,5 3 4</trace>", [[2, 1, 4, 3]]),
        (channels("X", 'Y orientation="-ve"') + "<trace>1 2</trace>", [[1, -2]]),
        ('<trace type="penUp">0 0</trace><trace> </trace><trace>1 2</trace>', [[1, 2]]),
        (
            '<trace xml:id="a" continuation="begin">0 0,\'1\'1</trace>'
            '<trace continuation="end" priorRef="#a">2 2</trace>',
            [[0, 0, 1, 1, 2, 2]],
        ),
        (
            '<traceGroup><trace timeOffset="9">2 2</trace><trace>1 1</trace></traceGroup>',
            [[1, 1], [2, 2]],
        ),
        (
            '<context><canvasTransform><mapping type="affine"><affine>0 2 10, 3 0 20</affine>'
            "</mapping></canvasTransform></context><trace>1 2</trace>",
            [[14, 23]],
        ),
    ],
)
def test_trace_values(body, points):
    assert points_of(only_page(inkml(body))) == points


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(-999, 999), st.integers(-999, 999)), min_size=3, max_size=9))
def test_second_differences_decode_to_the_points(points):
    def differences(values):
        return [(x1 - x0, y1 - y0) for (x0, y0), (x1, y1) in pairwise(values)]

    first, *rest = differences(differences(points))
    coded = ["{} {}".format(*points[0]), "'{}'{}".format(*differences(points)[0])]
    coded += ['"{}"{}'.format(*first), *(f"{x} {y}".replace(" -", "-") for x, y in rest)]
    page = only_page(inkml(f"<trace>{','.join(coded)}</trace>"))
    assert points_of(page) == [[value for point in points for value in point]]


def test_each_trace_takes_the_format_in_force_and_all_share_one_unit():
    millimetres = channels('X units="mm"', 'Y units="mm"')
    centimetres = channels('Y units="cm"', 'X units="cm"')
    page = only_page(
        inkml(f"""
        <definitions>
          <context xml:id="mm">{millimetres}</context>
          <context xml:id="cm">{centimetres}</context>
          <context xml:id="heir" contextRef="#cm"/>
        </definitions>
        <trace contextRef="#mm">1 2</trace>
        <traceGroup contextRef="#heir"><trace>1 2</trace><trace contextRef="#mm">3 4</trace>
        </traceGroup>
        <context contextRef="#cm"/><trace>3 4</trace>
        <trace contextRef="#DefaultContext">5 6</trace>""")
    )
    assert points_of(page) == [[1, 2], [20, 10], [3, 4], [40, 30], [5, 6]]
    assert page.unit_mm == 1


def tablet(source_id, x_type):
    return inkml(f"""<context><inkSource xml:id="{source_id}">
        {channels(f'X type="{x_type}" units="in"', 'Y units="in"')}<channelProperties>
        <channelProperty channel="X" name="resolution" value="100" units="1/in"/>
        <channelProperty channel="Y" name="resolution" value="200" units="1/in"/>
        </channelProperties></inkSource></context><trace>100 200</trace>""")


def test_unequal_resolutions_are_evened_out_except_in_office_ink():
    standard, office = only_page(tablet("pad", "decimal")), only_page(tablet("inkSrc0", "integer"))
    assert (points_of(standard), standard.unit_mm) == ([[100, 100]], pytest.approx(0.254))
    assert (points_of(office), office.unit_mm) == ([[100, 200]], 0.01)


def test_brushes_pressure_and_time_as_onenote_writes_them():
    trace_format = channels(
        'X units="himetric"', 'Y units="himetric"', 'F max="1000"', 'T units="s"'
    )
    pen, marker = only_page(
        inkml(f"""<definitions><context xml:id="c"><inkSource>{trace_format}</inkSource></context>
        <brush xml:id="pen"><brushProperty name="width" value="0.05" units="cm"/>
          <brushProperty name="color" value="#F0A"/></brush>
        <brush xml:id="marker" brushRef="#pen"><brushProperty name="rasterOp" value="maskPen"/>
          <brushProperty name="height" value="400" units="himetric"/></brush></definitions>
        <trace contextRef="#c" brushRef="#pen">1 2 250 0.5, 3 4 1000 1</trace>
        <trace contextRef="#c" brushRef="#marker">1 2</trace>""")
    ).marks
    assert (pen.tool, pen.colour, pen.width) == ("pen", "#ff00aa", pytest.approx(50))
    assert (list(pen.pressures), list(pen.times)) == ([0.25, 1], [500, 1000])
    assert (marker.tool, marker.colour, marker.width) == ("highlighter", "#ff00aa", 400)
    assert marker.pressures is None


def test_defined_traces_are_ink_only_where_a_view_shows_them():
    page = only_page(
        inkml("""<definitions><trace xml:id="unused">9 9</trace>
        <traceGroup xml:id="g"><trace>0 0</trace><trace>1 1,2 2,3 3</trace><trace>4 4,5 5</trace>
        </traceGroup></definitions><traceView traceDataRef="#g" from="2:2" to="3:1"/>""")
    )
    assert points_of(page) == [[2, 2, 3, 3], [4, 4]]


def test_labelled_views_give_lines_and_words_without_doubling_the_ink():
    def word(text, *ids):
        views = "".join(f'<traceView traceDataRef="{id}"/>' for id in ids)
        return f'<traceView><annotation type="transcription">{text}</annotation>{views}</traceView>'

    page = only_page(
        inkml(f"""<trace id="0">0 0</trace><trace id="1">1 1</trace><trace id="2">2 2</trace>
        <traceView><annotation type="transcription">to be</annotation>
        {word("to", 0, 2)}{word("be", 1)}</traceView>""")
    )
    assert (len(page.marks), page.text) == (3, "to be")
    assert [unit[:2] for unit in page.lines[0].units] == [("to", [0, 2]), ("be", [1])]


def test_ink_below_a_foreign_root_has_a_page_for_each_ink():
    content = f"<book><cover/><leaf>{inkml('<trace>1 2</trace>')}</leaf>{inkml('')}</book>"
    assert [points_of(page) for page in read_pages(content.encode())] == [[[1, 2]], []]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("<trace>1 2, 3</trace>", "trace 0 has 1 values for 2 channels, at point 2"),
        ("<trace>1 2 3 4 5 6 7 8</trace>", "8 values"),
        ("<trace>1 2, nan 4</trace>", "'nan 4' in place of numbers"),
        ("<trace>1e999 2</trace>", "not finite"),
        ('<trace contextRef="#lost">1 2</trace>', "does not define"),
        (channels("F", "T") + "<trace>1 2</trace>", "without the channels X and Y"),
        ('<traceView xml:id="v" traceDataRef="#v"/>', "nested too deeply"),
        ('<context xml:id="c" contextRef="#c"/>', "nested too deeply"),
    ],
)
def test_bad_traces_are_refused_with_their_cause(body, cause):
    with pytest.raises(InkError, match=cause):
        only_page(inkml(body))


def test_a_trace_and_a_group_may_share_an_id():
    view = '<annotation type="truth">a</annotation><traceView traceDataRef="1"/>'
    page = only_page(inkml(f'<trace id="1">2 0</trace><traceGroup xml:id="1">{view}</traceGroup>'))
    assert (points_of(page), page.text) == ([[2, 0]], "a")


def test_points_with_the_tip_up_are_not_ink():
    traces = "<trace>0 0 T,0 9 T,5 5 F,9 0 T</trace><trace>7 7 F</trace><trace>8 8 T</trace>"
    group = f'<traceGroup><annotation type="truth">a</annotation>{traces}</traceGroup>'
    page = only_page(inkml(channels("X", "Y", "S") + group))
    assert points_of(page) == [[0, 0, 0, 9], [9, 0], [8, 8]]
    assert list(page.lines[0].strokes) == [0, 1, 2]
    unfilled = inkml(channels("X", "Y", "S") + "<trace>1 2 0,3 4 0</trace>")
    assert points_of(only_page(unfilled)) == [[1, 2, 3, 4]]
