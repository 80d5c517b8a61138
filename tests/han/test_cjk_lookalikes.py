import pytest

from inklattice.engine.pipeline import Candidate, Line, Pattern, Writer
from inklattice.ink import Stroke
from inklattice.languages import describe
from inklattice.runtime import run
from inklattice.scripts.han.lookalikes import LookalikeRecogniser
from inklattice.scripts.han.punctuation import MarkWidths, conventional

ACROSS, DOWN = Stroke(0, [0, 9], [0, 0]), Stroke(1, [0, 0], [0, 9])


class Answers:
    """Reads a stroke to the right as `across`, and anything else as `other`."""

    def __init__(self, across, other="1"):
        self.across, self.other = across, other

    def recognise(self, patterns, words):
        yield from ()
        rightward = [pattern.strokes[0].xs[-1] > pattern.strokes[0].xs[0] for pattern in patterns]
        return [[Candidate(self.across if right else self.other, -0.1)] for right in rightward]


def offered(inner, strokes, language="ja", vertical=False):
    recogniser = LookalikeRecogniser(inner, describe(language))
    pattern = Pattern(tuple(strokes), recogniser.view(Line(strokes, vertical), 0, len(strokes)))
    (candidates,) = run(recogniser.recognise([pattern], Writer()))
    assert [score for _, score in candidates] == sorted(dict(candidates).values(), reverse=True)
    return dict(candidates)


@pytest.mark.parametrize("found, twin", ["つっ", "0。", "力カ", "一ー", "ロ口"])
def test_twins_reach_the_lattice_close_behind(found, twin):
    scores = offered(Answers(found), [ACROSS, DOWN])
    assert scores[found] == -0.1
    assert scores[twin] > -1


def test_chinese_gets_no_kana():
    assert list(offered(Answers("力"), [ACROSS, DOWN], "zh")) == ["力"]


def test_a_downward_stroke_is_a_long_vowel_mark_only_in_a_column():
    assert "ー" not in offered(Answers("一"), [DOWN])
    in_column = offered(Answers("一"), [DOWN], vertical=True)
    assert in_column["ー"] > -1
    assert "一" not in in_column


def test_marks_come_at_full_width():
    assert list(offered(Answers("?"), [ACROSS, DOWN], "zh")) == ["？"]
    assert {"，", ","} <= offered(Answers(","), [ACROSS], "zh").keys()


@pytest.mark.parametrize("best", ["3,000", "好，3", "3，好", "好，好", "3，", "10:30"])
def test_a_narrow_mark_wins_only_inside_a_number(best):
    def score(text):
        context, total = MarkWidths(), 0.0
        state = context.start()
        for label in text:
            step, state = context.advance(state, label)
            total += step
        return total

    assert score(best) > score(best.translate(str.maketrans(",，:", "，,：")))
    assert conventional(best.replace("，", ","), describe("zh")) == best
