import assert from "node:assert/strict";
import { test } from "node:test";
import { NoteText } from "../src/document/text";
import { change, line, noteWith, stroke } from "./support";

function readNote() {
  const note = noteWith([1, 2, 3]);
  const text = new NoteText(note);
  const changed = [line(1, "the", "cat|cot"), line(3, "sat")];
  text.update({ changed, order: [1, 3], pending: 0 }, note.version, true);
  return { note, text };
}

test("erasing and correcting show without the engine", () => {
  const { note, text } = readNote();
  change(note, { pin: [{ strokes: [2], text: "dog" }], remove: [3] });
  assert.equal(text.toString(), "the dog");
  assert.deepEqual(text.unitHolding(2).alternatives, ["dog", "cat", "cot"]);
  assert.equal(text.settled, false);
});

test("a line whose stroke has moved must be read again", () => {
  const { note, text } = readNote();
  change(note, { add: [stroke(2, [500, 500])] });
  assert.deepEqual(text.knownLines(), [[3]]);
});

test("a change of language drops the text", () => {
  const { note, text } = readNote();
  change(note, { language: "ja" });
  assert.deepEqual([text.toString(), text.knownLines()], ["", []]);
});

test("the title is the first line until the note is named", () => {
  const { note, text } = readNote();
  assert.equal(text.title(), "the cat");
  change(note, { title: "Pets" });
  assert.equal(text.title(), "Pets");
});
