import assert from "node:assert/strict";
import { test } from "node:test";
import { currentBlocks } from "../src/document/blocks";
import { asRead, NoteText } from "../src/document/text";
import { isCachedBlocks } from "../src/storage/cache";
import { change, line, noteWith, randomIntegers, stroke } from "./support";

const block = (kind, lines, more) => ({ kind, lines, marks: [], ...more });
const drawing = (...marks) => block("drawing", [], { marks });
const item = (...lines) => ({ lines, level: 0, marker: "bullet" });
const outline = (blocks) => blocks.map((it) => `${it.plain ? "plain" : it.kind} ${it.lines}`);

test("lines that no block names follow the line before them, and gone ids are ignored", () => {
  const blocks = [
    block("heading", [2]),
    drawing(50),
    block("paragraph", [4, 9]),
    drawing(51),
    block("heading", [8]),
  ];
  assert.deepEqual(outline(currentBlocks(blocks, [1, 2, 3, 4, 5], (id) => id === 50)), [
    "plain 1",
    "heading 2",
    "plain 3",
    "drawing ",
    "paragraph 4",
    "plain 5",
  ]);
});

test("however far the blocks lag, each line shows exactly once", () => {
  const random = randomIntegers(3);
  const ids = () => Array.from({ length: random(4) }, () => random(20));
  for (let round = 0; round < 200; round++) {
    const order = [...new Set([...ids(), ...ids(), ...ids()])];
    const blocks = [
      block("paragraph", ids()),
      block("list", ids(), { items: [item(...ids()), item(...ids())] }),
      block("table", ids(), { rows: [[ids(), ids()], [ids()]] }),
    ];
    const shown = currentBlocks(blocks, order, () => true).flatMap((each) => each.lines);
    assert.deepEqual(shown.toSorted(), order.toSorted());
  }
});

function readNote() {
  const note = noteWith([1, 2, 3, 4, 5]);
  const text = new NoteText(note);
  const changed = ["a", "b", "c", "d"].map((word, at) => line(at + 1, word));
  const blocks = [
    block("paragraph", [1, 2]),
    block("list", [3, 4], { items: [item(3), item(4)] }),
    drawing(5),
  ];
  text.update({ changed, order: [1, 2, 3, 4], blocks, pending: 0 }, note.version, true);
  return { note, text, blocks };
}

test("a passage runs across wrapped lines only", () => {
  const words = readNote()
    .text.passages()
    .map((units) => units.map((unit) => unit.text).join(""));
  assert.deepEqual(words.filter(Boolean), ["ab", "c", "d"]);
});

test("the blocks are worked out again only when they may have changed", () => {
  const { note, text } = readNote();
  const before = text.blocks();
  change(note, { add: [stroke(6)] });
  text.update({ changed: [line(4, "e")], pending: 0 }, note.version, true);
  assert.equal(text.blocks(), before);
  change(note, { remove: [5] });
  assert.deepEqual(outline(text.blocks()), ["paragraph 1,2", "list 3,4"]);
});

test("ink that is not text leaves the text at once, and its line is read again", () => {
  const { note, text } = readNote();
  change(note, { verdicts: [{ strokes: [2], text: false }] });
  assert.equal(text.toString(), "a\nc\nd");
  assert.deepEqual([text.knownLines(), text.settled], [[[1], [3], [4]], false]);
});

test("a cached note with a drawing counts as read, unless an earlier build read it", () => {
  const note = noteWith([1, 5]);
  const restored = (cached) => {
    const text = new NoteText(note);
    text.restore([cached], [1], [drawing(5)]);
    return [text.toString(), text.settled];
  };
  assert.deepEqual(restored(asRead(line(1, "a"), note.version)), ["a", true]);
  assert.deepEqual(restored({ ...line(1, "a"), version: note.version }), ["a", false]);
});

test("damaged blocks in the cache are passed over", () => {
  const isSound = (blocks) => isCachedBlocks({ note: "n", id: "blocks", language: "en", blocks });
  assert.ok(isSound(readNote().blocks));
  const damaged = [
    null,
    block("poem", []),
    block("table", [], { rows: [[1]] }),
    block("list", [], { items: [{}] }),
  ];
  for (const each of damaged) assert.equal(isSound([each]), false);
});
