import assert from "node:assert/strict";
import { test } from "node:test";
import { folded, matcher } from "../src/recognition/search";
import { line } from "./support";

const spans = (query, language, within) =>
  matcher(
    query,
    language,
  )(within.units).map(({ start, end, alternative }) => [start, end, alternative]);

test("case, width, accents and the kind of kana are folded, and voicing is not", () => {
  assert.equal(folded("Ｃafé  ｶﾞラス"), "cafe がらす");
  assert.notEqual(folded("か"), folded("が"));
});

test("a phrase may begin and end inside words, and pass over punctuation", () => {
  const words = line(1, "Hello,", "wide", "world");
  assert.deepEqual(spans("lo wi", "en", words), [[0, 2, false]]);
  assert.deepEqual(spans("hello; wide", "en", words), []);
  assert.deepEqual(spans("hello world", "en", words), []);
  assert.deepEqual(spans(" ", "en", words), []);
});

test("other readings match, but not those of a corrected word", () => {
  const words = line(1, "black", "cot|cat");
  assert.deepEqual(spans("black cat", "en", words), [[0, 2, true]]);
  words.units[1].pinned = true;
  assert.deepEqual(spans("black cat", "en", words), []);
});

test("spaces do not count in a language without them", () => {
  assert.deepEqual(spans("日 本", "ja", line(1, "の", "日", "木|本", "日", "本")), [
    [1, 3, true],
    [3, 5, false],
  ]);
});
