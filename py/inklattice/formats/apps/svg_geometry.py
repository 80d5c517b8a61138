"""SVG's path data and transforms."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Callable

from inklattice.formats.apps.paths import Matrix, Path
from inklattice.formats.limits import Allowance

NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")
_COMMAND = re.compile(r"([MLHVCSQTAZ])([^MLHVCSQTAZ]*)", re.IGNORECASE)
_OPERANDS = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7}
# An arc's two flags need nothing between them and what follows.
_ARC = re.compile(
    r"[\s,]*+".join(
        [*[f"({NUMBER.pattern})"] * 3, "([01])", "([01])", *[f"({NUMBER.pattern})"] * 2]
    )
)
_TRANSFORM = re.compile(r"(matrix|translate|scale|rotate|skewX|skewY)\s*\(([^()]*)\)")
_ARC_STEP = math.pi / 12


def numbers_in(text: str) -> list[float]:
    return list(map(float, NUMBER.findall(text)))


def transform_of(text: str) -> Matrix:
    matrix = Matrix()
    for name, operands in _TRANSFORM.findall(text):
        first, *rest = numbers_in(operands)
        if name == "matrix":
            step = Matrix(first, *rest)
        elif name == "translate":
            step = Matrix(e=first, f=rest[0] if rest else 0.0)
        elif name == "scale":
            step = Matrix(a=first, d=rest[0] if rest else first)
        elif name == "rotate":
            turn = cmath.rect(1, math.radians(first))
            shift = complex(*rest) * (1 - turn)
            step = Matrix(turn.real, turn.imag, -turn.imag, turn.real, shift.real, shift.imag)
        else:
            slope = math.tan(math.radians(first))
            step = Matrix(c=slope) if name == "skewX" else Matrix(b=slope)
        matrix = step.then(matrix)
    return matrix


def paths_of(data: str, matrix: Matrix, allowance: Allowance) -> list[Path]:
    def placed(point: complex) -> complex:
        return matrix.point(point.real, point.imag)

    paths: list[Path] = []
    here = start = handle = 0j
    last = ""
    for command in _COMMAND.finditer(data):
        kind = command[1].lower()
        allowance.records(1)
        if kind == "z":
            paths[-1].close()
            here, last = start, kind
            continue
        values, size = _operands(kind, command[2]), _OPERANDS[kind]
        allowance.records(len(values) // size)
        for at in range(0, len(values) - size + 1, size):
            given, origin = values[at : at + size], here if command[1].islower() else 0j
            if kind == "h":
                points = [complex(origin.real + given[0], here.imag)]
            elif kind == "v":
                points = [complex(here.real, origin.imag + given[0])]
            else:
                pairs = given[-2:] if kind == "a" else given
                points = [origin + point for point in map(complex, pairs[0::2], pairs[1::2])]
            if kind in "st":
                follows = last in (("c", "s") if kind == "s" else ("q", "t"))
                points.insert(0, 2 * here - handle if follows else here)
            if kind == "m" and not at:
                start = points[0]
                paths.append(Path([placed(start)]))
            else:
                allowance.ink(0, _extend(paths[-1], kind, here, points, given, placed))
            here, handle, last = points[-1], points[-2:][0], kind
    return [path for path in paths if path.segments]


def _operands(kind: str, text: str) -> list[float]:
    if kind != "a":
        return numbers_in(text)
    values: list[float] = []
    at = 0
    while (first := NUMBER.search(text, at)) and (arc := _ARC.match(text, first.start())):
        values += map(float, arc.groups())
        at = arc.end()
    return values


def _extend(
    path: Path,
    kind: str,
    here: complex,
    points: list[complex],
    given: list[float],
    placed: Callable[[complex], complex],
) -> int:
    """Gives the number of points added."""
    before = len(path.points)
    if kind in "cs":
        path.curve(*map(placed, points))
    elif kind in "qt":
        path.quadratic(*map(placed, points))
    else:
        path.points += map(placed, _arc(here, points[0], *given[:5]) if kind == "a" else [])
        path.line(placed(points[0]))
    return len(path.points) - before


def _arc(start: complex, end: complex, *shape: float) -> list[complex]:
    """The points between the ends, found where the ellipse is a unit circle."""
    across, down, degrees, large, clockwise = map(float, shape)
    if not across or not down or start == end:
        return []
    turn, across, down = cmath.rect(1, math.radians(degrees)), abs(across), abs(down)
    half = (start - end) / 2 / turn
    half = complex(half.real / across, half.imag / down)
    radius = max(1.0, abs(half))  # radii that are too small grow
    reach = math.sqrt(radius**2 - abs(half) ** 2) / abs(half)
    centre = half * reach * (1j if large == clockwise else -1j)
    sweep = cmath.phase((-half - centre) / (half - centre)) % math.tau - (
        0 if clockwise else math.tau
    )
    steps = round(abs(sweep) / _ARC_STEP)
    circle = (centre + (half - centre) * cmath.rect(1, sweep * n / steps) for n in range(1, steps))
    return [(start + end) / 2 + turn * complex(p.real * across, p.imag * down) for p in circle]
