import { ChevronUp, Copy, Eye, RefreshCw, Sparkles } from "lucide";
import { LANGUAGES } from "../../document/edit";
import type { Language, StrokeId } from "../../engine/protocol";
import type { App } from "../app";
import { element, setLabel } from "../dom";
import { TAGS } from "../locale";
import { copyNoteText } from "./copy";
import { engineStatus } from "./engine-status";
import { addInspector } from "./inspector";
import { samplePlayer } from "./sample";
import { Transcript } from "./transcript";

export function addTextPanel(app: App): Transcript {
  const { session } = app;
  const transcript = new Transcript();
  const heading = element("h2");
  const hint = element("p", { class: "hint" });
  const playSample = samplePlayer(app);
  const sample = app.button((strings) => strings.sample, playSample, { icon: Sparkles });
  const empty = element("div", { class: "text-empty" }, hint, sample);
  const enlarge = app.iconButton(
    (strings) => strings.enlargeText,
    ChevronUp,
    () => {
      enlarge.setAttribute("aria-expanded", String(panel.classList.toggle("large")));
    },
  );
  enlarge.classList.add("enlarge");
  enlarge.setAttribute("aria-expanded", "false");
  const copy = app.iconButton(
    (strings) => strings.copy,
    Copy,
    () => void copyNoteText(app),
  );
  const body = element("div", { class: "text-body" }, engineStatus(app), transcript.element, empty);
  const panel = element(
    "section",
    { class: "text-panel" },
    element(
      "div",
      { class: "panel-head" },
      heading,
      languagePicker(app),
      addInspector(app),
      copy,
      enlarge,
    ),
    body,
  );
  body.append(keepUpToDate(app, transcript, body));
  app.workspace.append(panel);
  app.locale.bind((strings) => {
    panel.setAttribute("aria-label", strings.text);
    heading.textContent = strings.text;
    hint.textContent = strings.textAppearsHere;
  });
  for (const signal of [session.opened, session.edited]) {
    signal.listen(() => empty.toggleAttribute("hidden", session.note.content.strokes.size > 0));
  }
  app.menu.view.push(
    { label: () => app.strings.readAgain, icon: RefreshCw, run: () => session.reader?.readAgain() },
    { label: () => app.strings.sample, icon: Sparkles, run: playSample },
  );
  return transcript;
}

function languagePicker(app: App): HTMLElement {
  const { session } = app;
  const names = app.strings.choices.interfaceLanguage;
  const options = LANGUAGES.map((each) =>
    element("option", { value: each, lang: TAGS[each] }, names[each]),
  );
  const picker = element("select", { class: "language" }, ...options);
  const show = () => {
    picker.value = session.note.content.language;
  };
  picker.addEventListener("change", () => session.setLanguage(picker.value as Language));
  app.locale.bind((strings) => setLabel(picker, strings.noteLanguage));
  session.opened.listen(show);
  session.edited.listen(show);
  show();
  // A single file holds the models of one language.
  session.engine.languages().then(
    (held) =>
      options.forEach(
        (option) =>
          void option.toggleAttribute("disabled", !held.includes(option.value as Language)),
      ),
    () => {},
  );
  return picker;
}

/** Live text follows the pen. Lazy text waits for the button that this gives. */
function keepUpToDate(app: App, transcript: Transcript, scroller: HTMLElement): HTMLElement {
  const { session } = app;
  const { settings } = session.library;
  /** In lazy mode, whether the user has asked for the text since last writing. */
  let asked = true;
  /** Only new ink scrolls the text: a correction higher up must stay in view. */
  let writing = false;
  let frame = 0;
  const showAll = () => {
    asked = true;
    request.hidden = true;
    transcript.show(session.text);
    showBusy();
  };
  const showBusy = () =>
    transcript.element.setAttribute("aria-busy", String(!session.text.settled));
  const ask = () => {
    showAll();
    void session.reader?.finish();
  };
  const request = app.button((strings) => strings.showText, ask, { icon: Eye, kind: "primary" });
  request.classList.add("show-text");
  request.hidden = true;
  const follow = (line: StrokeId) => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => keepInView(scroller, transcript.rowOf(line)));
  };

  session.opened.listen(() => {
    writing = false;
    showAll();
  });
  settings.changed.listen((key) => key === "text" && showAll());
  session.edited.listen(({ added, repinned }) => {
    writing = added.length > 0;
    if (writing) asked = settings.choice("text") === "live";
    else if (repinned.length > 0 && !asked) showAll();
    request.hidden = asked;
  });
  session.textChanged.listen(({ lines }) => {
    showBusy();
    if (!asked) return;
    transcript.show(session.text, lines);
    if (writing && lines.length > 0) follow(lines.at(-1) as StrokeId);
  });
  return request;
}

/** Shows the end of the row. `scrollIntoView` would move the whole page under a phone's keyboard. */
function keepInView(scroller: HTMLElement, row: HTMLElement | undefined): void {
  if (!row) return;
  const [frame, box] = [scroller.getBoundingClientRect(), row.getBoundingClientRect()];
  if (box.bottom > frame.bottom) scroller.scrollTop += box.bottom - frame.bottom + 8;
  else if (box.bottom < frame.top + 16) scroller.scrollTop += box.top - frame.top;
}
