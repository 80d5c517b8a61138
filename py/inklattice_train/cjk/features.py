"""The off-stroke features, in torch, so that training and the exported graph share one code.

Row i describes the off-stroke that leads to stroke i. A box is kept as (-left, -top, right,
bottom), which makes the box around several strokes a plain maximum.
"""

from __future__ import annotations

import torch
from torch import Tensor

from inklattice.cjk.segmenter import SKEW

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
        wanted = own[:, None] + torch.arange(-reach, reach + 1)
        self.index = torch.minimum(torch.maximum(wanted, first[:, None]), last[:, None])
        self.present = (self.index == wanted).float()

    def mean(self, values: Tensor) -> Tensor:
        return (values * self.present).sum(1, keepdim=True) / self.present.sum(1, keepdim=True)


def off_stroke_features(
    places: Tensor, outlines: Tensor, vertical: Tensor, first: Tensor, last: Tensor
) -> Tensor:
    """From what `segmenter.describe` gives, for one line or for many laid end to end.

    `first` and `last` hold, for each stroke, the rows at which its line starts and ends.
    """
    corner, side, pause = places.split([2, 1, 1], 1)
    extent, start, end, skew_low, skew_high, length = (outlines * side).split([2, 2, 2, 2, 2, 1], 1)
    centre = corner + extent / 2
    wide, near = _Windows(first, last, _SIZE_REACH), _Windows(first, last, _REACH)
    previous = near.index[:, _REACH - 1]

    size = _average_character_size(side[:, 0], wide)
    slant = _slant(centre, size, wide)

    # Neighbours' boxes from this stroke's corner, in character sizes, with the slant taken out.
    offset = (corner[near.index] - corner[:, None]) / size[:, None]
    rise = slant * (centre[:, 0][near.index] - centre[:, :1]) / size
    level = torch.stack([offset[..., 0], offset[..., 1] - rise], 2)
    boxes = torch.cat([-level, level + extent[near.index] / size[:, None]], 2)
    before, after = boxes[:, :_REACH], boxes[:, _REACH:]
    all_before, all_after = before.amax(1), after.amax(1)
    gap = -all_after[:, :1] - all_before[:, 2:3]

    sheared = offset[..., :1] + offset[..., 1:] * torch.tensor([SKEW, -SKEW])
    skew_gaps = (sheared + skew_low[near.index] / size[:, None])[:, _REACH:].amin(1)
    skew_gaps = skew_gaps - (sheared + skew_high[near.index] / size[:, None])[:, :_REACH].amax(1)
    # A line that is turned as a whole has its gaps square to its own direction.
    leaning = torch.cat([slant, -slant], 1).clamp(min=0) / SKEW
    square_gap = gap + (leaning * (skew_gaps - gap)).sum(1, keepdim=True)

    inner = (previous != near.index[:, _REACH]).float()[:, None]  # 0 at the head of a line
    gaps = ((gap * size * inner - _FAR * (1 - inner))[:, 0][near.index] / size).clamp(-3, 3)
    widest_gap = gaps.amax(1, keepdim=True)
    move = (corner + start - (corner + end)[previous]) / size
    move_length = move.square().sum(1, keepdim=True).sqrt()

    paper = [
        _relative_pause(pause, near),
        gap,
        _overlap(all_before, all_after),
        *_adjacent_features(before[:, -1], after[:, 0]),
        all_before[:, 1:2].abs(),
        move_length,
        move / (move_length + 1e-3),
        gap / widest_gap.clamp(min=0.1),
        torch.maximum(gap, square_gap),
    ]
    extra = [
        vertical,
        slant,
        skew_gaps,
        torch.cat([extent, start, end, length], 1) / size,
        move,
        *(before[:, -run:].amax(1) for run in _RUNS),
        *(after[:, :run].amax(1) for run in _RUNS),
        all_before,
        all_after,
        widest_gap,
        near.mean(gaps.clamp(min=0).square()) / (near.mean(gaps.clamp(min=0)) + 0.01),
        _clump_widths(boxes, gaps, near),
    ]
    features = torch.cat(paper + extra, 1)
    # Ratios to a thin stroke's width have long tails, which would swamp a kernel's distances.
    return features / (1 + features.abs() / 3)


def _average_character_size(sides: Tensor, windows: _Windows) -> Tensor:
    """The mean of the longest third of the strokes' longer sides."""
    most = (2 * _SIZE_REACH + 3) // 3
    longest = (sides[windows.index] * windows.present).topk(most, 1).values
    counted = (torch.arange(most) * 3.0 < windows.present.sum(1, keepdim=True)).float()
    return ((longest * counted).sum(1, keepdim=True) / counted.sum(1, keepdim=True)).clamp(min=1e-5)


def _slant(centre: Tensor, size: Tensor, windows: _Windows) -> Tensor:
    """The slope through the strokes' centres, drawn towards zero where the line is short."""
    x, y = ((centre[windows.index] - centre[:, None]) / size[:, None]).unbind(2)
    x = x - windows.mean(x)
    return (windows.mean(x * y) / (windows.mean(x * x) + 1.0)).clamp(-SKEW, SKEW)


def _relative_pause(pause: Tensor, windows: _Windows) -> Tensor:
    """The log of the pen-up time over its neighbours' usual one; 0 for ink without times."""
    known = (pause > 0).float()
    logs = pause.clamp(min=1).log() * known
    usual = windows.mean(logs[:, 0][windows.index]) / (
        windows.mean(known[:, 0][windows.index]) + 1e-6
    )
    return (logs - usual).clamp(-1.5, 1.5) * known


def _overlap(one: Tensor, other: Tensor) -> Tensor:
    shared = torch.minimum(one, other)
    sides = (shared[:, :2] + shared[:, 2:]).clamp(min=0)
    return sides[:, :1] * sides[:, 1:]


def _adjacent_features(before: Tensor, after: Tensor) -> list[Tensor]:
    """The paper's f5 to f10, f12, f13, f15 and f16, from the two strokes beside the off-stroke."""
    gaps = -after[:, :2] - before[:, 2:]
    extent_before = before[:, :2] + before[:, 2:] + 0.05
    extent_after = after[:, :2] + after[:, 2:] + 0.05
    overlap = _overlap(before, after)
    shift = (after[:, 2:] - after[:, :2] - before[:, 2:] + before[:, :2]) / 2
    return [
        gaps / extent_before,
        gaps / extent_after,
        gaps,
        overlap / (extent_after[:, :1] * extent_after[:, 1:]),
        overlap,
        shift[:, 1:],
        shift.square().sum(1, keepdim=True).sqrt(),
    ]


def _clump_widths(boxes: Tensor, gaps: Tensor, windows: _Windows) -> Tensor:
    """How far the ink runs on, back and forth, before the next slight and the next clear gap."""
    parted = (gaps[..., None] > torch.tensor([-0.15, 0.08])).float()
    parted = parted * windows.present[..., None]
    back, ahead = parted[:, :_REACH], parted[:, _REACH:]
    joined_back = (back.sum(1, keepdim=True) - back.cumsum(1) < 0.5).float()
    joined_ahead = (ahead.cumsum(1) - ahead[:, :1] < 0.5).float()
    reach_back = (boxes[:, :_REACH, :1] * joined_back).amax(1)
    return torch.cat([reach_back, (boxes[:, _REACH:, 2:3] * joined_ahead).amax(1)], 1)
