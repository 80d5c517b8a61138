import { X } from "lucide";
import { describeLanguage, tagOf } from "../../languages";
import type { App } from "../app";
import { button, element, iconButton } from "../dom";

const LONGEST_WORD = 64;

/** The words of a typed text, without the punctuation around them. */
export function wordsIn(text: string): string[] {
  return text
    .split(/\s+/)
    .map((word) => word.replace(/^\p{P}+|\p{P}+$/gu, ""))
    .filter((word) => /\p{L}/u.test(word) && word.length <= LONGEST_WORD);
}

/** The user's own words in the open note's language. */
export function openLexicon(app: App): void {
  const { strings, session } = app;
  const { profile } = session.library;
  const { language } = session.note.content;
  const list = element("ul", { class: "word-list" });
  const field = element("input", {
    class: "field",
    "aria-label": strings.newWord,
    placeholder: strings.newWord,
    autocapitalize: "off",
  });
  const add = button(strings.addWord, () => {});
  add.type = "submit";
  const form = element("form", { class: "inline-form" }, field, add);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    for (const word of wordsIn(field.value)) profile.setWord(language, word, true);
    field.value = "";
  });
  const item = (word: string) =>
    element(
      "li",
      {},
      element("span", { lang: tagOf(language) }, word),
      iconButton(strings.removeWord(word), X, () => {
        list.closest("dialog")?.querySelector("button")?.focus();
        profile.setWord(language, word, false);
      }),
    );
  const show = () => list.replaceChildren(...profile.words(language).map(item));
  show();
  const stop = profile.changed.listen(show);
  const title = `${strings.myWords} (${describeLanguage(language).name})`;
  const body = [element("p", { class: "hint" }, strings.myWordsHint), form, list];
  app.dialog({ title, body }).addEventListener("close", stop);
}
