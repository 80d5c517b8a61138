"""The drawn parts of a composed page, with the labels that people write in them."""

from __future__ import annotations

import cmath
from itertools import accumulate

import numpy as np

from inklattice.ink import Box
from inklattice.page.analysis.roles import Role
from inklattice_train.page.piece import Paths, Piece, box_around, joined
from inklattice_train.page.shapes import padded
from inklattice_train.page.writer import Writer

# The directions, in radians, in which a diagram grows.
_BRANCHINGS: list[list[float]] = [
    [0, 0, 0.5, -0.5],
    [1.57],
    [0.7, 1.57, 2.4],
    [0, 1.57],
    [0, 1, 2, 3, 4, 5],
]


def drawn(*strokes: Paths) -> Piece:
    return Piece.of(np.concatenate(strokes), Role.DRAWING)


def label(writer: Writer, width: float = 8) -> Piece:
    """A few words on a line or two, a lone letter or a small formula."""
    random = writer.random
    if writer.chance(0.12):
        return Piece.of(writer.printer.text(random.choice("0112345ABCDxyz")), Role.TEXT)
    if writer.chance(writer.mathematical):
        return Piece.of(writer.printer.formula(random.randint(1, 2)), Role.FORMULA)
    pitch = min(writer.pitch, random.uniform(2.2, 3.6))
    lines = [
        writer.line(random.uniform(1, 2 * width), plain=True).moved(
            random.gauss(0, 0.8) + 1j * n * pitch
        )
        for n in range(random.choice([1, 1, 1, 2, 2, 3]))
    ]
    tilt = random.gauss(0, 0.35) if writer.chance(0.15) else 0
    return joined(lines).scaled(cmath.rect(random.uniform(0.7, 1.1), tilt))


def sketch(writer: Writer, width: float) -> Piece:
    random = writer.random
    size = min(random.lognormvariate(2.2, 0.5), max(width, 5)) + 1.5
    piece = drawn(random.choice(writer.material.drawings) * size)
    if writer.chance(0.35):
        box, caption = piece.box, label(writer)
        if writer.chance(0.5):
            return piece + caption.at(box.left, box.bottom + random.uniform(0.3, 2))
        caption = caption.at(
            box.right + random.uniform(1.5, 6), box.centre_y - random.uniform(0, 3)
        )
        return piece + connector(writer, box, caption.box) + caption
    return piece


def doodle(writer: Writer, width: float) -> Piece:
    """Shading, hatching, plain shapes or a divider."""
    random, pen, kind = writer.random, writer.pen, writer.random.random()
    box = Box(0, 0, *(random.lognormvariate(1.6, 0.45) + 0.7 for _ in "xy"))
    if kind < 0.05:
        tangles = (
            [pen.point_in(box) for _ in range(random.randint(3, 10))]
            for _ in range(random.randint(6, 70))
        )
        return drawn(*map(pen.stroke, tangles))
    if kind < 0.3:
        count = random.choice([1, 2, 4, 10, 25])
        areas = [padded(box, -random.uniform(0, 1), -random.uniform(0, 1)) for _ in range(count)]
        return drawn(*(pen.scribble(area, random.randint(2, 20)) for area in areas))
    if kind < 0.5:
        return drawn(
            pen.hatching(box, random.randint(4, random.choice([12, 70]))),
            *[pen.frame(box)] * writer.chance(0.4),
        )
    if kind < 0.7:
        corners = [pen.point_in(box) for _ in range(random.randint(3, 5))]
        return drawn(
            random.choice([pen.frame(box), pen.ring(box), pen.polygon([*corners, corners[0]])])
        )
    draw = random.choice([pen.line, pen.line, pen.wavy, pen.dashed])
    return drawn(draw(0, width * random.uniform(0.4, 1) + 4))


def connector(writer: Writer, one: Box, other: Box) -> Piece:
    random = writer.random
    a, b = (complex(box.centre_x, box.centre_y) for box in (one, other))

    def reach(box: Box) -> float:
        """The share of the way from one centre to the other that lies in a box."""
        room = random.uniform(0.1, 0.8)
        across, down = abs((b - a).real) + 1e-6, abs((b - a).imag) + 1e-6
        return min((box.width / 2 + room) / across, (box.height / 2 + room) / down, 0.45)

    start, end = a + (b - a) * reach(one), b - (b - a) * reach(other)
    if abs(end - start) < 4 and writer.chance(0.4):
        return drawn(real_arrow(writer, start, end))
    bend = random.gauss(0, 0.15) * writer.chance(0.35)
    if writer.chance(0.75):
        return drawn(writer.pen.arrow(start, end, bend, elbow=writer.chance(0.08)))
    return drawn(
        writer.pen.dashed(start, end) if writer.chance(0.1) else writer.pen.line(start, end, bend)
    )


def real_arrow(writer: Writer, start: complex, end: complex) -> Paths:
    random = writer.random
    name, heading = random.choice(
        [("rightarrow", 1), ("downarrow", 1j), ("uparrow", -1j), ("Rightarrow", 1)]
    )
    form = random.choice(writer.material.symbols[f"\\{name}"]) / heading
    box = box_around(form)
    return start + (form - complex(box.left, box.centre_y)) * (
        (end - start) / (box.longer_side or 1)
    )


def steps(writer: Writer, width: float) -> Piece:
    """Lines with a short arrow from each to the next."""
    random, pieces = writer.random, [label(writer, width / 4)]
    for _ in range(random.randint(1, 4)):
        box = pieces[-1].box
        start = complex(
            box.left + box.width * random.uniform(0.1, 0.6), box.bottom + random.uniform(-0.5, 0.5)
        )
        end = start + cmath.rect(random.uniform(1.3, 3.5), random.gauss(1.57, 0.2))
        arrow = drawn(
            writer.pen.arrow(start, end) if writer.chance(0.6) else real_arrow(writer, start, end)
        )
        following = label(writer, width / 4)
        left = end.real - following.box.width * random.uniform(0.1, 0.6)
        pieces += [arrow, following.at(left, end.imag + random.uniform(-0.3, 0.7))]
    return joined(pieces)


def diagram(writer: Writer, width: float) -> Piece:
    """A flow chart, a tree or a mind map."""
    random = writer.random
    enclosed, spread = random.choice([0, 0, 0.4, 1]), random.uniform(1.8, 7)
    angles = random.choice(_BRANCHINGS)
    label_width = random.choice([0.6, 3, 6, 9])
    boxes: list[Box] = []
    pieces = []
    for _ in range(random.randint(2, 7)):
        node = label(writer, label_width)
        if writer.chance(enclosed):
            frame = writer.enclosure(padded(node.box, random.uniform(0, 2), random.uniform(0, 1.5)))
            node = frame + node if writer.chance(0.5) else node + frame
        if boxes:
            parent = random.choice([boxes[-1], random.choice(boxes)])
            step = cmath.rect(1, random.choice(angles) + random.gauss(0, 0.12))
            centre, room = (
                complex(parent.centre_x, parent.centre_y),
                spread * random.uniform(0.7, 1.6),
            )
            while any(
                _overlap(padded(b, room, 0.7 * room), node.centred(centre).box) for b in boxes
            ):
                centre += 1.3 * step
            node = node.centred(centre)
            pieces.append(writer.delayed(connector(writer, parent, node.box), 0.3))
        boxes.append(node.box)
        pieces.append(node)
    return joined(pieces)


def _overlap(a: Box, b: Box) -> bool:
    return a.left < b.right and b.left < a.right and a.top < b.bottom and b.top < a.bottom


def plot(writer: Writer, width: float) -> Piece:
    random, pen = writer.random, writer.pen
    right, top = random.uniform(7, 24), -random.uniform(6, 16)
    axis = pen.arrow if writer.chance(0.6) else pen.line
    strokes = [axis(random.uniform(0, 3) * 1j, 1j * top), axis(-random.uniform(0, 3), right)]
    along = np.linspace(0, 1, 60)
    for _ in range(random.randint(1, 3)):
        wave = np.sin(
            random.uniform(1, 12) * along ** random.uniform(0.6, 2) + random.uniform(0, 6)
        )
        strokes.append(
            pen.stroke(right * along + 1j * top * (0.5 + random.uniform(0.1, 0.45) * wave))
        )
    area = Box(0, top, right, 0)
    if writer.chance(0.4):
        strokes += [
            pen.line(x - 0.4j, x + 0.4j) for x in np.linspace(0, right, random.randint(4, 9))[1:-1]
        ]
    if writer.chance(0.25):
        mark = random.choice([pen.blob, pen.tick])
        strokes += [
            mark(pen.point_in(area), random.uniform(0.1, 0.8)) for _ in range(random.randint(3, 12))
        ]
    if writer.chance(0.25):
        x, y = (corner := pen.point_in(area)).real, corner.imag
        strokes += [pen.dashed(corner, x), pen.dashed(corner, 1j * y)]
    if writer.chance(0.2):
        strokes.append(pen.hatching(Box(right / 4, top / 3, right / 1.5, 0), random.randint(5, 14)))
    places = random.sample(
        [(right + 0.8, -0.5), (-2, top - 4), (right / 2, 1), (right + 1, top)], random.randint(0, 3)
    )
    return joined([drawn(*strokes), *(label(writer, 2).at(*place) for place in places)])


def window(writer: Writer, width: float) -> Piece:
    """A sketch of a screen or a device: a frame, with buttons and words in it."""
    random, pen = writer.random, writer.pen
    contents, y = [], 0.0
    for _ in range(random.randint(1, 3)):
        x, row = random.uniform(0, 4), []
        for _ in range(random.randint(1, 3)):
            item = label(writer, 3) if writer.chance(0.75) else sketch(writer, 4)
            item = item + writer.enclosure(item.box) if writer.chance(0.5) else item
            row.append(item.at(x, y))
            x = row[-1].box.right + random.uniform(3.5, 6)
        contents += row
        y = joined(row).box.bottom + random.uniform(0.6, 4)
    inside = joined(contents)
    box = padded(inside.box, random.uniform(0.5, 6), random.uniform(0.5, 4))
    bar = pen.line(complex(box.left, box.top - 2), complex(box.right, box.top - 2))
    return drawn(pen.frame(box._replace(top=box.top - 2)), bar + 2j * writer.chance(0.7)) + inside


def table(writer: Writer, width: float) -> Piece:
    random, pen = writer.random, writer.pen
    rows, columns = random.choice([1, 1, 2, 3, 3, 4, 5]), random.randint(2, 4)
    ruling = random.choice(["grid", "grid", "cross", "columns", "none"] if rows > 1 else ["grid"])
    numbers = [writer.chance(0.4) for _ in range(columns)]
    cells = [
        [
            Piece.of(writer.printer.text(str(int(10 ** random.uniform(0, 2.5)))), Role.TEXT)
            if numeric and (row or rows == 1)
            else writer.line(random.uniform(1, 11), plain=True)
            for numeric in numbers
        ]
        for row in range(rows)
    ]
    pad = random.uniform(3, 5) if ruling == "none" else random.uniform(0.3, 2.5)
    widths = [max(row[c].box.width for row in cells) + 2 * pad for c in range(columns)]
    xs, pitch = (
        [0.0, *accumulate(widths)],
        random.choice([2.4, max(writer.pitch, 2.9)]) * random.uniform(1, 1.3),
    )
    placed = {
        (r, c): cell.at(xs[c] + pad * random.uniform(0.7, 1.3)).moved(
            1j * ((r + 0.5) * pitch + 0.6)
        )
        for r, row in enumerate(cells)
        for c, cell in enumerate(row)
        if not (r and c and writer.chance(0.1))
    }
    by_column = writer.chance(0.3)
    text = joined(
        [placed[key] for key in sorted(placed, key=lambda key: key[:: 1 - 2 * by_column])]
    )
    if ruling == "none":
        return text
    across = {"grid": range(1, rows), "cross": [1], "columns": []}[ruling]
    rules = [pen.line(1j * r * pitch, xs[-1] + 1j * r * pitch) for r in across]
    rules += [pen.line(x, x + 1j * rows * pitch) for x in xs[1:-1]]
    if ruling == "grid" and (rows == 1 or writer.chance(0.6)):
        rules.insert(0, pen.frame(Box(0, 0, xs[-1], rows * pitch)))
    grid = Piece.of(np.concatenate(rules), Role.RULE)
    return grid + text if writer.chance(0.6) else text + grid


def braced(writer: Writer, block: Piece) -> Piece:
    """With a brace, a bracket or a rule at its side or below it, and perhaps a remark there."""
    random, box = writer.random, block.box
    room, depth, side = random.uniform(0.2, 1.5), random.uniform(0.5, 1.8), random.random()
    if side < 0.15:
        start = complex(box.left + random.uniform(0, box.width / 2), box.bottom + room / 2)
        paths = writer.pen.brace(start, start + random.uniform(3, 4 + box.width / 2), -0.7 * depth)
    else:
        x, depth = (box.right + room, depth) if side < 0.55 else (box.left - room, -depth)
        ends = (
            complex(x, box.top + random.gauss(0, 0.4)),
            complex(x, box.bottom + random.gauss(0, 0.4)),
        )
        paths = writer.pen.line(*ends) if writer.chance(0.12) else writer.pen.brace(*ends, depth)
    brace = drawn(paths)
    if writer.chance(0.6):
        remark, own = label(writer, 6), brace.box
        if side < 0.15:
            remark = remark.at(own.centre_x - remark.box.width / 2, own.bottom + 0.3)
        else:
            left = own.right + room if side < 0.55 else own.left - room - remark.box.width
            remark = remark.at(left, own.centre_y - remark.box.height / 2)
        brace = brace + remark if side < 0.55 else remark + brace
    return (
        brace + block if side > 0.55 and writer.chance(0.6) else block + writer.delayed(brace, 0.2)
    )


def ruled_paper(writer: Writer, box: Box) -> Piece:
    ys = np.arange(box.top, box.bottom + 3, max(writer.pitch, box.height / 25))
    lines = [np.linspace(box.left - 2, box.right + 5, 48)[None] + 1j * y for y in ys]
    return drawn(*lines)
