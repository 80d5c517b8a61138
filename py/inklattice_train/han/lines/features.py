"""The off-stroke features, in torch, so that training and the exported graph share one code.

Tensors here are (measure, stroke) or (measure, neighbour, stroke): onnxruntime is several times
quicker when the long axis comes last. Stroke i stands for the off-stroke that leads to it. A box
is kept as (-left, -top, right, bottom), which makes the box around several a plain maximum.
"""

from __future__ import annotations

import torch
from torch import Tensor

from inklattice.scripts.han.segmenter import SKEW

PAPER_FEATURES = 19  # the first columns: the paper's 18, then the gap corrected for slant
ALL_FEATURES = 70

_SIZE_REACH = 24  # strokes on either side that give the character size and the slant
_REACH = 16  # strokes that stand for "all the preceding" and "all the succeeding"
_RUNS = (2, 4, 8)  # shorter runs of strokes whose boxes are features too
_FAR = 1e6


class _Windows:
    """Each stroke's neighbours on its own line. Past the line's ends, the end stroke repeats."""

    def __init__(self, first: Tensor, last: Tensor, reach: int) -> None:
        own = torch.ones_like(first).cumsum(0) - 1
        wanted = own + torch.arange(-reach, reach + 1)[:, None]
        self.index = torch.minimum(torch.maximum(wanted, first), last)
        self.present = (self.index == wanted).float()
        self.count = self.present.sum(0, keepdim=True)

    def of(self, *measures: Tensor) -> tuple[Tensor, ...]:
        """All columns in one gather, whose cost hardly depends on their number."""
        gathered = torch.cat(measures).T[self.index].permute(2, 0, 1)
        return gathered.split_with_sizes([int(measure.size(0)) for measure in measures])

    def mean(self, values: Tensor) -> Tensor:
        return (values * self.present).sum(1) / self.count


def off_stroke_features(
    places: Tensor, outlines: Tensor, vertical: Tensor, first: Tensor, last: Tensor
) -> Tensor:
    """A row for each stroke, from what `segmenter.describe` gives for lines laid end to end.

    `first` and `last` hold, for each stroke, the rows at which its line starts and ends.
    """
    corner, side, pause = places.T.split_with_sizes([2, 1, 1])
    extent, start, end, skew_low, skew_high, length = (outlines.T * side).split_with_sizes(
        [2, 2, 2, 2, 2, 1]
    )
    centre = corner + extent / 2
    wide, near = _Windows(first, last, _SIZE_REACH), _Windows(first, last, _REACH)

    sides, centres = wide.of(side, centre)
    size = _average_character_size(sides, wide)
    scale = 1 / size
    slant = _slant((centres - centre[:, None]) * scale, wide)

    # Neighbours' boxes from this stroke's corner, in character sizes, with the slant taken out.
    timed = (pause > 0).float()
    timing = torch.cat([pause.clamp(min=1).log() * timed, timed])
    corners, extents, lows, highs, timings = near.of(corner, extent, skew_low, skew_high, timing)
    offsets, extents = (corners - corner[:, None]) * scale, extents * scale
    xs, ys = offsets.split_with_sizes([1, 1])
    level = torch.cat([xs, ys - slant * (xs + 0.5 * (extents[:1] - extent[:1] * scale))])
    boxes = torch.cat([-level, level + extents])
    before, after = boxes.split_with_sizes([_REACH, _REACH + 1], 1)
    all_before, all_after = before.amax(1), after.amax(1)
    gap = -all_after[:1] - all_before[2:3]

    sheared = torch.cat([xs + SKEW * ys, xs - SKEW * ys])
    skew_gaps = (sheared + lows * scale)[:, _REACH:].amin(1)
    skew_gaps = skew_gaps - (sheared + highs * scale)[:, :_REACH].amax(1)
    # A line that is turned as a whole has its gaps square to its own direction.
    leaning = torch.cat([slant, -slant]).clamp(min=0) / SKEW
    square_gap = gap + (leaning * (skew_gaps - gap)).sum(0, keepdim=True)

    inner = near.present[_REACH - 1]  # 0 at the head of a line
    gaps = ((gap * size * inner - _FAR * (1 - inner))[:, near.index] * scale).clamp(-3, 3)
    widest_gap, open_gaps = gaps.amax(1), gaps.clamp(min=0)
    move = (corner + start - (corner + end)[:, near.index[_REACH - 1]]) / size
    move_length = _norm(move)

    paper = [
        _relative_pause(timing, near.mean(timings)),
        gap,
        _overlap(all_before, all_after),
        *_adjacent_features(before[:, -1], after[:, 0]),
        all_before[1:2].abs(),
        move_length,
        move / (move_length + 1e-3),
        gap / widest_gap.clamp(min=0.1),
        torch.maximum(gap, square_gap),
    ]
    extra = [
        vertical.T,
        slant,
        skew_gaps,
        torch.cat([extent, start, end, length]) / size,
        move,
        *(before[:, -run:].amax(1) for run in _RUNS),
        *(after[:, :run].amax(1) for run in _RUNS),
        all_before,
        all_after,
        widest_gap,
        near.mean(open_gaps * open_gaps) / (near.mean(open_gaps) + 0.01),
        *_clump_widths(before, after, gaps, near),
    ]
    features = torch.cat(paper + extra)
    # Ratios to a thin stroke's width have long tails, which would swamp a kernel's distances.
    return (features / (1 + features.abs() / 3)).T


def _average_character_size(sides: Tensor, windows: _Windows) -> Tensor:
    """The mean of the longest third of the strokes' longer sides."""
    most = (2 * _SIZE_REACH + 3) // 3
    longest = (sides * windows.present).topk(most, 1).values
    counted = (torch.arange(most)[:, None] * 3.0 < windows.count).float()
    return ((longest * counted).sum(1) / counted.sum(0)).clamp(min=1e-5)


def _slant(centres: Tensor, windows: _Windows) -> Tensor:
    """The slope through the strokes' centres, drawn towards zero where the line is short."""
    xs, ys = centres.split_with_sizes([1, 1])
    xs = xs - windows.mean(xs)
    return (windows.mean(xs * ys) / (windows.mean(xs * xs) + 1.0)).clamp(-SKEW, SKEW)


def _relative_pause(timing: Tensor, mean_timing: Tensor) -> Tensor:
    """The log of the pen-up time over its neighbours' usual one; 0 for ink without times."""
    usual = mean_timing[:1] / (mean_timing[1:] + 1e-6)
    return (timing[:1] - usual).clamp(-1.5, 1.5) * timing[1:]


def _norm(vectors: Tensor) -> Tensor:
    return (vectors * vectors).sum(0, keepdim=True).sqrt()


def _area(extent: Tensor) -> Tensor:
    return extent[:1] * extent[1:]


def _overlap(one: Tensor, other: Tensor) -> Tensor:
    near, far = torch.minimum(one, other).split_with_sizes([2, 2])
    return _area((near + far).clamp(min=0))


def _adjacent_features(before: Tensor, after: Tensor) -> list[Tensor]:
    """The paper's f5 to f10, f12, f13, f15 and f16, from the two strokes beside the off-stroke."""
    (near_before, far_before), (near_after, far_after) = (
        before.split_with_sizes([2, 2]),
        after.split_with_sizes([2, 2]),
    )
    gaps = -near_after - far_before
    extent_before, extent_after = near_before + far_before + 0.05, near_after + far_after + 0.05
    overlap = _overlap(before, after)
    shift = (far_after - near_after - far_before + near_before) / 2
    ratios = [gaps / extent_before, gaps / extent_after]
    return [*ratios, gaps, overlap / _area(extent_after), overlap, shift[1:], _norm(shift)]


def _clump_widths(before: Tensor, after: Tensor, gaps: Tensor, windows: _Windows) -> list[Tensor]:
    """How far the ink runs on, back and forth, before the next slight and the next clear gap."""
    parted = (gaps > torch.tensor([-0.15, 0.08])[:, None, None]).float() * windows.present
    back, ahead = parted.split_with_sizes([_REACH, _REACH + 1], 1)
    joined_back = (back.sum(1, keepdim=True) - back.cumsum(1) < 0.5).float()
    joined_ahead = (ahead.cumsum(1) - ahead[:, :1] < 0.5).float()
    return [(before[:1] * joined_back).amax(1), (after[2:3] * joined_ahead).amax(1)]
