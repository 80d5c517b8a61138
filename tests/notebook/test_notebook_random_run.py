"""A seeded run of edits, undos and reloads beside a model that only copies dictionaries."""

import random

import pytest
from notebook_tab import loop, spot, word
from playwright.sync_api import expect

CELLS = [(column, line) for line in range(3) for column in range(3)]


class Model:
    """A page is {cell: (word as written, correction or None, verdict or None)}."""

    def __init__(self):
        self.page, self.undos, self.redos = {}, [], []

    def edit(self, changes):
        self.undos.append(self.page)
        self.page = {cell: held for cell, held in (self.page | changes).items() if held}
        self.redos = []

    def travel(self, source, target):
        if source:
            target.append(self.page)
            self.page = source.pop()

    def shown(self):
        """Each word in reading order, with its cell."""
        cells = [cell for cell in CELLS if cell in self.page and self.page[cell][2] is not False]
        return {cell: self.page[cell][1] or self.page[cell][0] for cell in cells}

    def text(self):
        lines = ([it for (_, at), it in self.shown().items() if at == line] for line in range(3))
        return "\n".join(" ".join(words) for words in lines if words)


def act(action, tab, model, rng):
    keys = tab.page.keyboard
    free = rng.choice([cell for cell in CELLS if cell not in model.page] or [None])
    taken = rng.choice(sorted(model.page) or [None])
    if action == "write" and free:
        text = rng.choice(["dot", "cat", "dog", "bird"])
        keys.press("p")
        tab.write(word(text, *free))
        model.edit({free: (text, None, None)})
    elif action == "erase" and taken:
        keys.press("e")
        tab.write(spot(*taken))
        model.edit({taken: None})
    elif action == "move" and taken and free:
        keys.press("s")
        tab.write(loop(*taken), [*spot(*taken), *spot(*free)])
        keys.press("Escape")
        model.edit({taken: None, free: model.page[taken]})
    elif action == "correct" and taken in model.shown():
        typed = f"word{rng.randrange(100)}"
        tab.transcript.locator(".word").nth(list(model.shown()).index(taken)).click()
        tab.page.get_by_label("Type the right text").fill(typed)
        keys.press("Enter")
        model.edit({taken: (model.page[taken][0], typed, model.page[taken][2])})
    elif action == "judge" and taken:
        keys.press("s")
        tab.write(loop(*taken))
        is_text = taken not in model.shown()
        keys.press("t" if is_text else "d")
        keys.press("Escape")
        model.edit({taken: (model.page[taken][0], None, is_text)})
    elif action == "undo":
        keys.press("Control+z")
        model.travel(model.undos, model.redos)
    elif action == "redo":
        keys.press("Control+Shift+z")
        model.travel(model.redos, model.undos)
    elif action == "reload":
        tab.reload()
        model.undos, model.redos = [], []


@pytest.mark.parametrize("seed", [1, 2])
def test_screen_text_and_storage_always_match_the_model(tab, seed):
    rng, model = random.Random(seed), Model()
    weights = {"write": 6, "erase": 2, "move": 2, "correct": 2, "judge": 4}
    weights |= {"undo": 5, "redo": 3, "reload": 1}
    for step, action in enumerate(rng.choices(list(weights), list(weights.values()), k=70)):
        act(action, tab, model, rng)
        where = f"step {step}: {action}"
        tab.expect_text(model.text())
        assert tab.inked(*(spot(*cell) for cell in CELLS)) == [c in model.page for c in CELLS], (
            where
        )
        expect(tab.transcript.locator(".ink-picture")).to_have_count(
            len(model.page) - len(model.shown())
        )
        note = tab.note()
        corrections = {pin["strokes"][0]: pin["text"] for pin in note.pins}
        stored = [
            (stroke["points"], corrections.get(id), note.verdicts.get(id))
            for id, stroke in note.strokes.items()
        ]
        expected = [(word(text, *cell), *said) for cell, (text, *said) in model.page.items()]
        assert sorted(stored) == sorted(expected), where
