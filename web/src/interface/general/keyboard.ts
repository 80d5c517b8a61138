import { LINE_HEIGHT } from "../../document/stroke";
import type { App, Label } from "../app";
import { copyNoteText } from "../text/copy";

const ZOOM_STEP = 1.25;
const NUDGE = 8;
const DIRECTIONS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface Shortcut {
  /** The first is the one shown. "Mod" is Ctrl, or ⌘ on Apple's devices. */
  keys: string[];
  label: Label;
  run(): void;
}

export function addKeyboard(app: App, search: () => void): Shortcut[] {
  const { session, toolbox } = app;
  const { selection } = toolbox;
  const { viewport } = app.surface;
  const selectAll = () => {
    toolbox.choose("lasso");
    selection.select(session.note.content.strokes.keys());
  };
  const copy = () => void copyNoteText(app, selection.ids.size > 0 ? selection.ids : undefined);
  const shortcuts: Shortcut[] = [
    { keys: ["P"], label: (s) => s.pen, run: () => toolbox.choose("pen") },
    { keys: ["H"], label: (s) => s.highlighter, run: () => toolbox.choose("highlighter") },
    { keys: ["E"], label: (s) => s.eraser, run: () => toolbox.choose("eraser") },
    { keys: ["S"], label: (s) => s.lasso, run: () => toolbox.choose("lasso") },
    { keys: ["N"], label: (s) => s.newNote, run: () => session.create() },
    { keys: ["Mod+Z"], label: (s) => s.undo, run: () => session.undo() },
    { keys: ["Mod+Shift+Z", "Mod+Y"], label: (s) => s.redo, run: () => session.redo() },
    { keys: ["Mod+F", "/"], label: (s) => s.search, run: search },
    { keys: ["Mod+A"], label: (s) => s.selectAll, run: selectAll },
    { keys: ["Mod+C"], label: (s) => s.copy, run: copy },
    { keys: ["Delete", "Backspace"], label: (s) => s.delete, run: () => selection.remove() },
    { keys: ["D"], label: (s) => s.notText, run: () => session.judge(selection.ids, false) },
    { keys: ["T"], label: (s) => s.readAsText, run: () => session.judge(selection.ids, true) },
    { keys: ["+", "="], label: (s) => s.zoomIn, run: () => viewport.zoomBy(ZOOM_STEP) },
    { keys: ["-"], label: (s) => s.zoomOut, run: () => viewport.zoomBy(1 / ZOOM_STEP) },
    { keys: ["0"], label: (s) => s.actualSize, run: () => viewport.zoomBy(1 / viewport.zoom) },
  ];

  const move = (key: string, far: boolean): boolean => {
    const [dx, dy] = DIRECTIONS[key] ?? [];
    const pages = { PageUp: -0.85, PageDown: 0.85, Home: -1e9, End: 1e9 }[key];
    if (pages) viewport.panBy(0, pages * viewport.height);
    else if (dx === undefined || dy === undefined) return false;
    else if (selection.ids.size === 0) viewport.panBy(dx * LINE_HEIGHT, dy * LINE_HEIGHT);
    else selection.moveBy(dx * (far ? LINE_HEIGHT : NUDGE), dy * (far ? LINE_HEIGHT : NUDGE));
    return true;
  };

  addEventListener("keydown", (event) => {
    if (belongsElsewhere(event)) return;
    const name = nameOf(event);
    const shortcut = shortcuts.find(({ keys }) => keys.includes(name));
    const selectedText = name === "Mod+C" && getSelection()?.isCollapsed === false;
    if (name === "Escape") selection.select([]);
    else if (shortcut && !selectedText) shortcut.run();
    else if (!move(name, event.shiftKey)) return;
    event.preventDefault();
  });
  return shortcuts;
}

function belongsElsewhere(event: KeyboardEvent): boolean {
  const inField =
    event.target instanceof Element && event.target.closest("input, textarea, select, .lattice");
  const inDialog = document.querySelector("dialog[open]");
  return Boolean(
    event.defaultPrevented || event.altKey || event.isComposing || inField || inDialog,
  );
}

function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toUpperCase() : key;
  return ctrlKey || metaKey ? `Mod+${shiftKey ? "Shift+" : ""}${name}` : name;
}
