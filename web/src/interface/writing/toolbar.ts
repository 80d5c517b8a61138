import { Eraser, Highlighter, LassoSelect, PenLine, Redo2, Undo2 } from "lucide";
import type { Ink } from "../../document/stroke";
import { onDarkPaper } from "../../render/paint";
import type { PenStyle } from "../../tools/pen";
import { PEN_STYLES, type Tool } from "../../tools/toolbox";
import type { App } from "../app";
import { element, setLabel } from "../dom";
import { openPopover } from "../popover";

const ICONS = { pen: PenLine, highlighter: Highlighter, eraser: Eraser, lasso: LassoSelect };
const hasStyle = (tool: Tool): tool is Ink["tool"] => tool === "pen" || tool === "highlighter";

/** Gives the function that brings the buttons up to date. */
export function addToolbar(app: App): () => void {
  const { toolbox, session } = app;
  const tools = (Object.keys(ICONS) as Tool[]).map((tool) => {
    const node: HTMLElement = app.iconButton(
      (strings) => strings[tool],
      ICONS[tool],
      () => {
        if (toolbox.tool === tool && hasStyle(tool)) openStylePicker(app, tool, node);
        toolbox.choose(tool);
      },
    );
    node.classList.toggle("has-nib", hasStyle(tool));
    return { tool, node };
  });
  const undo = app.iconButton(
    (strings) => strings.undo,
    Undo2,
    () => session.undo(),
  );
  const redo = app.iconButton(
    (strings) => strings.redo,
    Redo2,
    () => session.redo(),
  );
  app.toolbar.append(
    element("div", { class: "tool-group" }, ...tools.map(({ node }) => node)),
    undo,
    redo,
  );

  // Not `disabled`, which would drop the keyboard's focus after the last undo.
  const showHistory = () => {
    undo.setAttribute("aria-disabled", String(!session.history.canUndo));
    redo.setAttribute("aria-disabled", String(!session.history.canRedo));
  };
  const showTool = () => {
    app.surface.element.dataset.tool = toolbox.tool;
    for (const { tool, node } of tools) {
      node.setAttribute("aria-pressed", String(tool === toolbox.tool));
      if (hasStyle(tool)) node.style.setProperty("--nib", shownColor(app, toolbox.penStyle(tool)));
    }
  };
  toolbox.changed.listen(showTool);
  session.edited.listen(showHistory);
  session.opened.listen(showHistory);
  showTool();
  showHistory();
  return showTool;
}

function shownColor(app: App, { tool, color }: PenStyle): string {
  return app.surface.look.dark && tool === "pen" ? onDarkPaper(color) : color;
}

function openStylePicker(app: App, tool: Ink["tool"], anchor: HTMLElement): void {
  const { strings, toolbox } = app;
  const current = toolbox.penStyle(tool);
  const choice = (name: string, change: Partial<PenStyle>, size: number) => {
    const style = { ...current, ...change };
    const chosen = style.color === current.color && style.width === current.width;
    const node = element("button", {
      type: "button",
      class: "icon-button swatch",
      "aria-pressed": String(chosen),
    });
    setLabel(node, strings[name as keyof typeof strings] as string);
    node.style.setProperty("--nib", shownColor(app, style));
    node.style.setProperty("--size", `${size}px`);
    node.addEventListener("click", () => {
      toolbox.setPenStyle(style);
      picker.close();
    });
    return node;
  };
  const row = (label: string, choices: Node[]) =>
    element("div", { class: "swatches", role: "group", "aria-label": label }, ...choices);
  const { colors, widths } = PEN_STYLES[tool];
  const picker = openPopover(
    strings[tool],
    anchor.getBoundingClientRect(),
    row(
      strings.color,
      Object.entries(colors).map(([name, color]) => choice(name, { color }, 24)),
    ),
    row(
      strings.width,
      Object.entries(widths).map(([name, width], i) => choice(name, { width }, 5 + 5 * i)),
    ),
  );
}
