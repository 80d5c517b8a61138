import { Check, PinOff } from "lucide";
import { boxOfStrokes } from "../../document/stroke";
import type { Unit } from "../../engine/protocol";
import type { Box } from "../../geometry/box";
import { tagOf } from "../../languages";
import { learn } from "../../storage/examples";
import type { App } from "../app";
import { button, element, iconButton } from "../dom";
import { openPopover } from "../popover";
import { wordsIn } from "./lexicon";
import type { Transcript } from "./transcript";

const MOST_ALTERNATIVES = 10;

/** A word and its ink light each other, and a tap on either offers other readings. */
export function addCorrections(app: App, transcript: Transcript): void {
  const { session, surface } = app;
  const inkOf = (unit: Unit) => boxOfStrokes(session.note.strokesOf(unit.strokes));
  const lightInk = (name: string, unit: Unit | undefined) =>
    surface.light(name, surface.look.accent, unit && (() => [inkOf(unit) ?? []].flat()));
  const open = (unit: Unit, anchor: Box, onClose?: () => void) => {
    lightInk("lit", unit);
    transcript.glow("lit", unit.strokes);
    openEditor(app, unit, anchor).addEventListener("close", () => {
      lightInk("lit", undefined);
      transcript.glow("lit", []);
      onClose?.();
    });
  };

  transcript.pointed.listen((unit) => lightInk("pointed", unit));
  app.pointers.pressed.listen(() => lightInk("pointed", undefined));
  transcript.picked.listen(({ unit, word }) => {
    const ink = inkOf(unit);
    if (ink) surface.viewport.reveal(ink);
    open(unit, word.getBoundingClientRect(), () => transcript.focus(unit.strokes[0] as number));
  });
  app.toolbox.wordTapped.listen((unit) => {
    const box = surface.viewport.toScreen(inkOf(unit) as Box);
    const { x, y } = surface.element.getBoundingClientRect();
    transcript.wordHolding(unit.strokes[0] as number)?.scrollIntoView({ block: "nearest" });
    open(unit, {
      left: box.left + x,
      top: box.top + y,
      right: box.right + x,
      bottom: box.bottom + y,
    });
  });
}

function openEditor(app: App, unit: Unit, anchor: Box): HTMLDialogElement {
  const { strings, session } = app;
  const { language } = session.note.content;
  const lang = tagOf(language);
  const pin = (text: string) => {
    editor.close();
    // Another tab may have erased some of the ink meanwhile.
    const ink = session.note.strokesOf(unit.strokes);
    if (ink.length === 0) return;
    const strokes = ink.map((stroke) => stroke.id);
    session.edit({ pin: [{ strokes, text }] });
    const points = ink.map((stroke) => stroke.points);
    learn(session.library.profile, language, text, points, strokes[0]);
  };
  const unpin = () => {
    editor.close();
    session.edit({ unpin: unit.strokes });
  };
  const choices = [...new Set([unit.text, ...unit.alternatives])]
    .filter((text) => text.trim())
    .slice(0, MOST_ALTERNATIVES)
    .map((text) => {
      const choice = button(text, () => pin(text));
      choice.setAttribute("aria-pressed", String(text === unit.text));
      choice.lang = lang;
      return choice;
    });
  const field = element("input", {
    class: "field",
    lang,
    "aria-label": strings.typeCorrection,
    placeholder: strings.typeCorrection,
    autocapitalize: "off",
    autocomplete: "off",
    enterkeyhint: "done",
    maxlength: 500,
  });
  const apply = iconButton(strings.apply, Check, () => {});
  apply.type = "submit";
  const form = element("form", { class: "inline-form" }, field, apply);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const typed = field.value.trim().replace(/\s+/g, " ");
    if (!typed) return field.focus();
    pin(typed);
    for (const word of wordsIn(typed)) session.library.profile.setWord(language, word, true);
  });
  const editor = openPopover(
    strings.correct,
    anchor,
    element(
      "div",
      { class: "alternatives", role: "group", "aria-label": strings.alternatives },
      ...choices,
    ),
    form,
    ...(unit.pinned ? [button(strings.unpin, unpin, { icon: PinOff, kind: "quiet" })] : []),
  );
  return editor;
}
