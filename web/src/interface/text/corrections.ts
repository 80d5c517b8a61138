import { Check, PinOff, Shapes, Type } from "lucide";
import { boxOfStrokes } from "../../document/stroke";
import type { StrokeId, Unit } from "../../engine/protocol";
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
  const inkOf = (strokes: StrokeId[]) => boxOfStrokes(session.note.strokesOf(strokes));
  const lightInk = (name: string, strokes?: StrokeId[]) =>
    surface.light(name, surface.look.accent, strokes && (() => [inkOf(strokes) ?? []].flat()));
  const lightWhileOpen = (strokes: StrokeId[], popover: HTMLDialogElement) => {
    lightInk("lit", strokes);
    transcript.glow("lit", strokes);
    popover.addEventListener("close", () => {
      lightInk("lit");
      transcript.glow("lit", []);
    });
  };
  const openedFromTranscript = (strokes: StrokeId[], popover: HTMLDialogElement) => {
    const ink = inkOf(strokes);
    if (ink) surface.viewport.reveal(ink);
    lightWhileOpen(strokes, popover);
    popover.addEventListener("close", () => transcript.focus(strokes[0]));
  };

  transcript.pointed.listen((strokes) => lightInk("pointed", strokes));
  app.pointers.pressed.listen(() => lightInk("pointed"));
  transcript.picked.listen(({ unit, word }) =>
    openedFromTranscript(unit.strokes, openEditor(app, unit, word.getBoundingClientRect())),
  );
  transcript.pickedPicture.listen(({ strokes, picture }) =>
    openedFromTranscript(strokes, openPictureMenu(app, strokes, picture)),
  );
  app.toolbox.wordTapped.listen((unit) => {
    const box = surface.viewport.toScreen(inkOf(unit.strokes) as Box);
    const { x, y } = surface.element.getBoundingClientRect();
    transcript.wordHolding(unit.strokes[0] as number)?.scrollIntoView({ block: "nearest" });
    const anchor = {
      left: box.left + x,
      top: box.top + y,
      right: box.right + x,
      bottom: box.bottom + y,
    };
    lightWhileOpen(unit.strokes, openEditor(app, unit, anchor));
  });
}

function openPictureMenu(app: App, strokes: StrokeId[], picture: HTMLElement): HTMLDialogElement {
  const read = () => {
    menu.close();
    app.session.judge(strokes, true);
  };
  const menu = openPopover(
    picture.getAttribute("aria-label") ?? "",
    picture.getBoundingClientRect(),
    button(app.strings.readAsText, read, { icon: Type, kind: "quiet" }),
  );
  return menu;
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
    // Ink that is given a reading is text, whatever the user said of it before.
    const overruled = strokes.filter((id) => session.note.content.verdicts.get(id) === false);
    const verdicts = [{ strokes: overruled, text: true }];
    session.edit({ pin: [{ strokes, text }], ...(overruled.length > 0 && { verdicts }) });
    const points = ink.map((stroke) => stroke.points);
    learn(session.library.profile, language, text, points, strokes[0]);
  };
  const unpin = () => {
    editor.close();
    session.edit({ unpin: unit.strokes });
  };
  const notText = () => {
    editor.close();
    session.judge(unit.strokes, false);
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
    button(strings.notText, notText, { icon: Shapes, kind: "quiet" }),
  );
  return editor;
}
