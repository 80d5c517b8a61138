"""An imaginary writer: lines of real words, with the marks and corrections of real notes."""

from __future__ import annotations

import cmath
import string
from random import Random

import numpy as np

from inklattice.ink import Box
from inklattice.page.analysis.roles import Role
from inklattice_train.page.material import HAN_EM, Material
from inklattice_train.page.piece import (
    DELAY,
    GROUP,
    LAST,
    VERTICAL,
    Paths,
    Piece,
    box_around,
    joined,
)
from inklattice_train.page.printing import Printer
from inklattice_train.page.shapes import Pen, padded

MARKERS = (
    *["dash"] * 5,
    *["dot"] * 4,
    *["arrow"] * 3,
    *["number"] * 4,
    "box",
    "box",
    "star",
    "tick",
)


class Writer:
    def __init__(self, material: Material, random: Random, han: bool) -> None:
        self.material, self.random, self.han = material, random, han
        name = random.choice(list(material.words))
        self.pen = Pen(random)
        self.printer = Printer(material, name, self.pen, random)
        self._words = material.words[name]
        self._real_lines = material.lines.get(name, ())
        self._printed = random.choice([0, 0, 0, 0.1, 0.3, 1])
        self._capitals = random.random() < 0.4
        self._sloppiness = random.random() ** 1.5
        self._rng = np.random.default_rng(random.getrandbits(32))
        self._space = random.uniform(0.55, 1.5) if random.random() < 0.6 else random.uniform(1.3, 3)
        self._technical = random.choice([0.02, 0.06, 0.25])
        self.mathematical = random.choice([0, 0, 0, 0.04, 0.25])
        self._marking = random.choice([0.0, 0.02, 0.1])
        self._correcting = random.choice([0.0, 0.0, 0.01, 0.04])
        self._revising = random.choice([0.02, 0.04, 0.2])
        self._tilt = random.choice([0.005, 0.015, 0.04])
        self._han_spread = random.choice([1, 1, random.uniform(1, 1.35)])
        self.pitch = random.uniform(2.1, 3.3) if random.random() < 0.5 else random.uniform(3, 6.5)
        self.pitch += 0.2 * han

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def delayed(self, piece: Piece, probability: float = 0.4) -> Piece:
        """Perhaps written later."""
        if not self.chance(probability):
            return piece
        return piece.labelled(DELAY, self.random.choice([LAST, self.random.randint(5, 90)]))

    def line(self, width: float, plain: bool = False) -> Piece:
        """From x = 0, about `width` long, and at least a word."""
        random = self.random
        if self._real_lines and not self.han and self.chance(0.2):
            real = random.choice(self._real_lines)
            if 0.5 * width < box_around(real).width < 1.3 * width:
                return Piece.of(real, Role.TEXT)
        pieces: list[Piece] = []
        others: list[Piece] = []
        x, level = 0.0, 0.0
        while not pieces or x < width - 3:
            word = self.shaken(self._item(width - x, plain, bool(pieces))).at(x).moved(1j * level)
            x = word.box.right + self._gap()
            level += random.gauss(0, 0.09) - 0.2 * level
            if word.labels[0, 0] == Role.DRAWING:
                pieces.append(word)
            else:
                pieces.append(word if plain else self._touched_up(word, others))
        line = joined(pieces)
        line.labels[line.labels[:, 0] != Role.DRAWING, GROUP] = line.group
        if self.chance(self._revising / 3):
            cut, delay = random.randrange(len(line)), random.choice([LAST, random.randint(9, 90)])
            line.labels[slice(cut) if self.chance(0.3) else slice(cut, None), DELAY] += delay
        if not plain and self.chance(2 * self._correcting):
            line = self._struck_out(line)
        bend = random.gauss(0, self._tilt) / max(x, 20)
        line = joined([line, *others])
        bent = Piece(line.paths + 1j * bend * line.paths.real**2, line.labels)
        return bent.scaled(cmath.rect(random.lognormvariate(0, 0.06), random.gauss(0, self._tilt)))

    def shaken(self, piece: Piece) -> Piece:
        """With each stroke a little out of place, size and angle, as in a hurried hand."""
        noise = self._sloppiness * self._rng.normal(size=(len(piece), 4)).view(np.complex128)
        centres = piece.paths.mean(1, keepdims=True)
        strokes = piece.paths - centres
        # A whole word in one stroke does not turn as a bar does.
        change = noise[:, :1] * 0.16 / np.maximum(np.abs(strokes).max(1, keepdims=True), 1)
        return Piece(strokes * np.exp(change) + centres + 0.1 * noise[:, 1:], piece.labels)

    def _gap(self) -> float:
        if self.han:
            return self.random.uniform(0.15, 0.9) + self.chance(0.1) * self.random.uniform(0, 2.5)
        return self._space * self.random.lognormvariate(0, 0.28) + self.chance(0.04) * 2

    def _item(self, room: float, plain: bool, inside: bool) -> Piece:
        random = self.random
        if not plain and self.chance(self.mathematical):
            return Piece.of(self.printer.formula(random.choice([1, 1, 2, 2, 3])), Role.FORMULA)
        if not plain and inside and room > 7 and self.chance(0.035):
            return Piece.of(self._arrow_marker(-0.6j, elbows=0.05), Role.DRAWING)
        if self.han and self.chance(0.85):
            return Piece.of(self.han_text(min(room, random.uniform(4, 30))), Role.TEXT)
        if self.chance(self._technical):
            return Piece.of(self.printer.token(self._spelling), Role.TEXT)
        if self.chance(self._printed):
            text = self._spelling()
            word = self.printer.text(text.upper() if self._capitals else text)
        elif self.chance(0.06 if inside else 0.2):
            initial = self.printer.glyph(random.choice(string.ascii_letters + "EFHINTTTttXx"))
            word = self.printer.row(
                [initial * random.uniform(1, 1.6), random.choice(self._words).paths]
            )
        else:
            word = random.choice(self._words).paths * random.lognormvariate(0, 0.07)
        if self.chance(0.15):
            before, after = random.choice(
                [*(("", c) for c in ".....,,,,:::;?!)"), "()", '""', ("(", "")]
            )
            word = self.printer.row(
                [*map(self.printer.glyph, before), word, *map(self.printer.glyph, after)]
            )
        return Piece.of(word, Role.TEXT)

    def _spelling(self) -> str:
        text = self.random.choice(self._words).text
        return "".join(c for c in text if c.isascii() and c.isalpha())[:9] or "a"

    def han_text(self, length: float, vertical: bool = False) -> Paths:
        random = self.random
        while (line := random.choice(self.material.han_lines)).vertical != vertical:
            pass
        count = max(1, round(length / HAN_EM / 1.2))
        first = random.randint(0, max(len(line.characters) - count, 0))
        characters = line.characters[first : first + count]
        paths: Paths = np.concatenate([self._resized(character) for character in characters])
        if vertical:
            return paths - 1j * float(paths.imag.min())
        return np.asarray(paths + (self._han_spread - 1) * paths.real.mean(1, keepdims=True) - 0.8j)

    def _resized(self, character: Paths) -> Paths:
        """Quick writers make kana small, and let the parts of a kanji drift apart."""
        random, centre = self.random, character.mean()
        spread = 0.16 * self._sloppiness
        own = (character - centre) * random.lognormvariate(0, spread)
        own *= 1 - 0.35 * self._sloppiness * random.random() * (len(character) < 5)
        return np.asarray(own + centre + complex(random.gauss(0, spread), random.gauss(0, spread)))

    def column(self, height: float) -> Piece:
        column = Piece.of(self.han_text(height, vertical=True), Role.TEXT).labelled(VERTICAL, 1)
        return column.scaled(cmath.rect(1, self.random.gauss(0, 2 * self._tilt)))

    def _touched_up(self, word: Piece, others: list[Piece]) -> Piece:
        """What does not belong to the line goes to `others`."""
        random, box = self.random, word.box
        if self.chance(self._marking):
            return self.underlined(word)
        if self.chance(self._marking / 2):
            others.append(self.enclosure(box))
        elif self.chance(self._marking / 3 + self.mathematical / 25):
            others.append(self._remark(box))
        elif self.chance(self._correcting):
            word = self._struck_out(word)
        elif self.chance(self._revising):
            return self._rewritten(word)
        if self.chance(self._correcting / 2) or (
            self.chance(0.3) and Role.STRIKE in word.labels[:, 0]
        ):
            insertion = self.line(random.uniform(2, 9), plain=True).scaled(
                random.uniform(0.55, 0.9)
            )
            offset = complex(
                box.left + random.uniform(-1, 2), min(box.top, -1.5) - random.uniform(0.1, 0.7)
            )
            if self.chance(0.4):
                caret = (
                    self.pen.polygon([-0.5 + 0.9j, 0.1j, 0.5 + 0.9j], whole=0.8) + box.left - 0.4
                )
                insertion = Piece.of(caret, Role.DRAWING).moved(-offset) + insertion
            others.append(self.delayed(insertion.moved(offset)))
        return word

    def _rewritten(self, word: Piece) -> Piece:
        """All of it written later, or a few of its strokes."""
        late = self.delayed(word, 1)
        if self.chance(0.5):
            first, last = sorted(self.random.choices(range(len(word) + 1), k=2))
            late.labels[:first, DELAY] = late.labels[last:, DELAY] = 0
        return late

    def _remark(self, box: Box) -> Piece:
        """A brace or an arrow under or over a word, and perhaps a few small words there."""
        random, side = self.random, self.random.choice([1, 1, 1, -1])
        y = 1j * (random.uniform(0.1, 0.7) if side > 0 else box.top - random.uniform(0, 0.4))
        if self.chance(0.65):
            paths = self.pen.brace(box.left + y, box.right + y, -side * random.uniform(0.3, 0.9))
        else:
            end = box.centre_x + y + complex(random.uniform(-1, 3), side * random.uniform(1.2, 2.5))
            paths = self.pen.arrow(box.centre_x + y, end, random.gauss(0, 0.2), self.chance(0.3))
        mark = Piece.of(paths, Role.DRAWING)
        if self.pitch > 4.5:
            words = self.line(random.uniform(3, 12), plain=True).scaled(random.uniform(0.55, 0.85))
            top = mark.box.bottom + 0.1 if side > 0 else mark.box.top - words.box.height - 0.1
            mark += words.at(box.left + random.uniform(-1, 2), top)
        return self.delayed(mark)

    def underlined(self, piece: Piece) -> Piece:
        random, box = self.random, piece.box
        level, strokes = random.uniform(0.05, 1.1) + max(box.bottom - 1, 0), []
        for _ in range(random.choice([1, 1, 1, 2, 2])):
            start = complex(box.left + random.gauss(0.1, 0.4 + 0.04 * box.width), level)
            end = complex(
                box.right + random.gauss(0.2, 0.5), level + random.gauss(0, 0.15 + 0.01 * box.width)
            )
            kind = random.random()
            if kind < 0.1:
                strokes.append(self.pen.stroke([start, end, (start + end) / 2 + 0.3j, end + 0.3j]))
            else:
                strokes.append((self.pen.wavy if kind < 0.2 else self.pen.line)(start, end))
            level += random.uniform(0.2, 0.5)
        return piece + self.delayed(Piece.of(np.concatenate(strokes), Role.UNDERLINE, piece.group))

    def enclosure(self, box: Box) -> Piece:
        random = self.random
        if self.chance(0.6):
            paths = self.pen.frame(padded(box, random.uniform(0.2, 1.6), random.uniform(0.15, 1.3)))
        else:
            across, down = (random.uniform(0.1, 0.6) + 0.12 * s for s in (box.width, box.height))
            paths = self.pen.ring(padded(box, across, down), random.uniform(2, 3.5))
        return self.delayed(Piece.of(paths, Role.DRAWING))

    def _struck_out(self, piece: Piece) -> Piece:
        random, box = self.random, piece.box
        if box.width < 1.5:
            return piece
        middle = -0.8 if self.han else -0.5
        if self.chance(0.55):
            strokes = [
                self.pen.line(
                    complex(box.left - random.uniform(0, 0.7), random.gauss(middle, 0.17)),
                    complex(box.right + random.uniform(0, 0.7), random.gauss(middle, 0.17)),
                )
                for _ in range(random.choice([1, 1, 1, 2, 2, 3]))
            ]
        else:
            area = Box(box.left - 0.2, middle - 0.9, box.right + 0.2, middle + 0.8)
            turns = min(random.randint(3, 5 + int(1.5 * box.width)), 24)
            strokes = [self.pen.scribble(area, turns) for _ in range(random.choice([1, 1, 2]))]
        strike = Piece.of(np.concatenate(strokes), Role.STRIKE, piece.group)
        labels = piece.labels.copy()
        labels[labels[:, 0] <= Role.FORMULA, 0] = Role.CROSSED_OUT
        labels[:, DELAY] = 0
        return Piece(piece.paths, labels) + self.delayed(strike)

    def with_marker(self, line: Piece, kind: str, number: int, gap: float) -> Piece:
        """The line, moved aside for a list's marker at x = 0."""
        marker = self._marker(kind, number).labelled(GROUP, line.group).at(0)
        return self.delayed(marker, 0.05) + line.moved(marker.box.right + gap)

    def _marker(self, kind: str, number: int) -> Piece:
        random, pen = self.random, self.pen
        middle = 1j * random.gauss(-0.65, 0.2)
        if kind == "number":
            name = str(number) if self.chance(0.85) else "abcdefghij"[number % 10]
            form = random.choice(["%s.", "%s.", "%s.", "%s)", "%s)", "(%s)", "%s"])
            label = Piece.of(self.printer.text(form % name), Role.NUMBER)
            if form == "%s":
                label += Piece.of(pen.ring(padded(label.box, 0.6, 0.35)), Role.BULLET)
            return label
        if kind == "box":
            half = random.uniform(0.5, 0.95)
            box = Piece.of(pen.frame(Box(-half, -half, half, half)) + middle, Role.BOX)
            if self.chance(0.12):
                filling = pen.scribble(padded(box.box, 0, 0), random.randint(4, 10))
                box += self.delayed(Piece.of(filling, Role.TICK), 0.7)
            elif self.chance(0.35):
                box += self.delayed(Piece.of(pen.tick(middle, 2 * half), Role.TICK), 0.7)
            return box
        if kind == "tick":
            return Piece.of(pen.tick(middle, random.uniform(1, 1.6)), Role.TICK)
        if kind == "dash":
            paths = pen.line(
                middle, middle + complex(random.uniform(0.5, 1.9), random.gauss(0, 0.08))
            )
        elif kind == "dot":
            paths = pen.blob(middle, random.choice([0.02, 0.12, 0.25, 0.4, 0.7]))
        elif kind == "arrow":
            paths = self._arrow_marker(middle)
        else:
            paths = self.printer.glyph(random.choice("***+>"))
        bullet = Piece.of(paths, Role.BULLET)
        if self.chance(0.04):
            bullet += self.delayed(Piece.of(pen.tick(middle + 0.5, 1.6), Role.TICK), 0.9)
        return bullet

    def _arrow_marker(self, middle: complex, elbows: float = 0.5) -> Paths:
        random, length = self.random, self.random.uniform(1.0, 3.0)
        name = random.choice(["\\rightarrow", "\\Rightarrow", "\\hookrightarrow", "", "", ""])
        if forms := self.material.symbols.get(name):
            box = box_around(form := random.choice(forms))
            return (form - complex(box.left, box.centre_y)) * (
                length / (box.longer_side or 1)
            ) + middle
        elbow = self.chance(elbows)
        return self.pen.arrow(
            middle - elbow * 1j * random.uniform(0.7, 1.8), middle + length, elbow=elbow
        )
