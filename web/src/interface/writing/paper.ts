/** What floats over the sheet: the invitation to write, the zoom, the scroll mark, the lasso's bar. */

import { Copy, MoveHorizontal, Trash2 } from "lucide";
import { isRead } from "../../document/stroke";
import { clamp } from "../../geometry/box";
import { onDevice } from "../../storage/local";
import type { App } from "../app";
import { element, setLabel } from "../dom";
import { copyNoteText } from "../text/copy";

export function addPaperControls(app: App): void {
  addInvitation(app);
  addViewMarks(app);
  addSelectionBar(app);
  rememberViews(app);
  const { session, notices } = app;
  app.toolbox.scratched.listen(() => {
    const action = { label: app.strings.undo, run: () => session.undo() };
    notices.show({ key: "scratch", text: app.strings.scratchedOut, action });
  });
  // After any other edit, its button would undo something else.
  for (const signal of [session.edited, session.opened]) {
    signal.listen(() => notices.dismiss("scratch"));
  }
  app.pointers.firstPen.listen(() => {
    const { settings } = session.library;
    const applies = navigator.maxTouchPoints > 0 && settings.choice("finger") === "auto";
    if (!applies || settings.get("penExplained")) return;
    settings.set("penExplained", true);
    notices.show({ text: app.strings.penSeen });
  });
}

function addInvitation(app: App): void {
  const { session } = app;
  const [heading, hint] = [element("p"), element("p", { class: "touch-only" })];
  const invitation = element("div", { class: "invitation", hidden: true }, heading, hint);
  app.paper.append(invitation);
  app.locale.bind((strings) => {
    heading.textContent = strings.writeHere;
    hint.textContent = strings.writeHint;
  });
  session.opened.listen(() => {
    invitation.hidden = session.note.content.strokes.size > 0;
  });
  for (const signal of [app.pointers.pressed, session.edited]) {
    signal.listen(() => invitation.toggleAttribute("hidden", true));
  }
}

function addViewMarks(app: App): void {
  const { viewport } = app.surface;
  const zoom = element("button", { type: "button", class: "button zoom", hidden: true });
  const thumb = element("div", { class: "scroll-mark", hidden: true });
  zoom.addEventListener("click", () => viewport.zoomBy(1 / viewport.zoom, { x: 0, y: 0 }));
  app.paper.append(thumb, zoom);
  app.menu.view.push({
    label: () => app.strings.fitWidth,
    icon: MoveHorizontal,
    run: () => viewport.fitWidth(),
  });
  viewport.changed.listen(() => {
    const percent = `${Math.round(100 * viewport.zoom)}%`;
    zoom.hidden = percent === "100%";
    zoom.textContent = percent;
    setLabel(zoom, `${percent}: ${app.strings.actualSize}`);
    const { top, bottom } = viewport.range();
    const shown = viewport.height / viewport.zoom;
    const size = Math.max(0.06, shown / (bottom - top + shown));
    thumb.hidden = viewport.y <= top;
    thumb.style.height = `${100 * size}%`;
    thumb.style.top = `${100 * (1 - size) * clamp((viewport.y - top) / (bottom - top), 0, 1)}%`;
  });
}

function addSelectionBar(app: App): void {
  const { session } = app;
  const { selection } = app.toolbox;
  const { viewport } = app.surface;
  const copy = () => void copyNoteText(app, selection.ids);
  const correctAsOne = () => {
    const unit = selection.asUnit();
    selection.select([]);
    if (unit) app.toolbox.wordTapped.emit(unit);
  };
  const correct = app.button((strings) => strings.correctSelection, correctAsOne, {
    kind: "quiet",
  });
  // One button for each verdict, shown where it would change something. Pressing one hides it,
  // so the focus goes on to the other.
  const [notText, readAsText] = [false, true].map((text) => {
    const judge = () => {
      session.judge(selection.ids, text);
      (text ? notText : readAsText).focus();
    };
    return app.button((strings) => (text ? strings.readAsText : strings.notText), judge, {
      kind: "quiet",
    });
  }) as HTMLElement[];
  const offerVerdicts = () => {
    const strokes = session.note.strokesOf(selection.ids).filter(isRead);
    notText.hidden = !strokes.some(({ id }) => session.text.isText(id));
    readAsText.hidden = strokes.every(({ id }) => session.text.isText(id));
  };
  const bar = element(
    "div",
    { class: "floating-bar selection-bar", role: "group", hidden: true },
    app.button((strings) => strings.copyAsText, copy, { icon: Copy, kind: "quiet" }),
    correct,
    notText,
    readAsText,
    app.iconButton(
      (strings) => strings.delete,
      Trash2,
      () => selection.remove(),
    ),
  );
  app.paper.append(bar);
  app.locale.bind((strings) => bar.setAttribute("aria-label", strings.selection));
  const place = () => {
    bar.hidden = !selection.frame;
    if (!selection.frame) return;
    const frame = viewport.toScreen(selection.frame);
    const { offsetWidth: width, offsetHeight: height } = bar;
    const top = frame.top > height + 16 ? frame.top - height - 8 : frame.bottom + 8;
    const left = (frame.left + frame.right - width) / 2;
    bar.style.left = `${clamp(left, 8, viewport.width - width - 8)}px`;
    bar.style.top = `${clamp(top, 8, viewport.height - height - 8)}px`;
  };
  selection.changed.listen(() => {
    correct.hidden = !selection.asUnit();
    offerVerdicts();
    place();
  });
  session.textChanged.listen(() => {
    if (!selection.frame) return;
    offerVerdicts();
    place();
  });
  viewport.changed.listen(place);
}

/** Each note opens where it was left on this device, or else with its whole width in view. */
function rememberViews({ session, surface: { viewport } }: App): void {
  let shown: string | undefined;
  const remember = () => {
    if (shown) onDevice.set(`view.${shown}`, [viewport.x, viewport.y, viewport.zoom]);
  };
  const followDirection = () => {
    viewport.growsLeft = session.text.hasColumns();
  };
  session.opened.listen(() => {
    remember();
    const { note } = session;
    const view = onDevice.get(`view.${note.id}`);
    shown = note.editCount > 0 ? note.id : undefined;
    followDirection();
    if (Array.isArray(view) && view.length === 3 && view.every(Number.isFinite)) {
      viewport.moveTo(...(view as [number, number, number]));
    } else {
      viewport.moveTo(0, 0, 1);
      viewport.fitWidth();
    }
  });
  session.edited.listen(() => {
    shown = session.note.id;
  });
  session.engineStepped.listen(followDirection);
  addEventListener("pagehide", remember);
  document.addEventListener("visibilitychange", remember);
}
