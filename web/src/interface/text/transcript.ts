import type { NoteText } from "../../document/text";
import type { StrokeId, Unit } from "../../engine/protocol";
import { separatorOf, tagOf } from "../../languages";
import { Signal } from "../../signal";
import { element } from "../dom";

export type Glow = "lit" | "found";

/** The recognised text and nothing else. Only lines that changed are built again. */
export class Transcript {
  readonly element = element("div", { class: "transcript", "data-testid": "transcript" });
  readonly picked = new Signal<{ unit: Unit; word: HTMLElement }>();
  /** The word under the mouse or the keyboard's focus. */
  readonly pointed = new Signal<Unit | undefined>();
  private readonly rows = new Map<StrokeId, HTMLElement>();
  private readonly units = new WeakMap<Element, Unit>();
  private readonly glows = new Map<Glow, ReadonlySet<StrokeId>>();
  private order: StrokeId[] = [];
  /** The text is one stop for the Tab key; the arrows move within it. */
  private tabStop: HTMLElement | undefined;

  constructor() {
    const unitOf = (event: Event) => this.units.get(event.target as Element);
    const pick = (event: Event) => {
      const unit = unitOf(event);
      if (unit) this.picked.emit({ unit, word: event.target as HTMLElement });
    };
    this.element.addEventListener("click", (event) => {
      // The end of a drag that selects text is a click too.
      if (getSelection()?.isCollapsed !== false) pick(event);
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") pick(event);
      else if (!this.step(event.target as HTMLElement, event.key)) return;
      event.preventDefault();
    });
    for (const type of ["pointerover", "focusin"]) {
      this.element.addEventListener(type, (event) => this.pointed.emit(unitOf(event)));
    }
    for (const type of ["pointerleave", "focusout"]) {
      this.element.addEventListener(type, () => this.pointed.emit(undefined));
    }
  }

  /** Shows all of the text, or just the `changed` lines and the new order. */
  show(text: NoteText, changed?: readonly StrokeId[]): void {
    const focused = this.units.get(document.activeElement as Element)?.strokes[0];
    if (!changed) {
      this.rows.clear();
      this.element.replaceChildren();
    }
    this.element.lang = tagOf(text.note.content.language);
    let rearranged = this.order !== text.order;
    for (const id of changed ?? text.order) rearranged = this.fillRow(text, id) || rearranged;
    if (rearranged || !changed) this.arrange(text.order);
    if (!this.tabStop?.isConnected) this.setTabStop(this.element.querySelector(".word"));
    if (focused !== undefined && document.activeElement === document.body) this.focus(focused);
  }

  /** Tells whether the row came or went. */
  private fillRow(text: NoteText, id: StrokeId): boolean {
    const line = text.line(id);
    const old = this.rows.get(id);
    if (!line?.units.length) return this.rows.delete(id);
    const row = old ?? element("div", { class: "row" });
    const separator = separatorOf(text.note.content.language);
    row.classList.toggle("unfinished", !line.complete);
    row.replaceChildren(...line.units.flatMap((unit, i) => [i ? separator : "", this.word(unit)]));
    this.rows.set(id, row);
    return !old;
  }

  private word(unit: Unit): HTMLElement {
    const blank = unit.text.trim() === "";
    const word = element(
      "span",
      blank ? { class: "blank" } : { class: "word", role: "button", tabindex: -1 },
      unit.text,
    );
    word.classList.toggle("pinned", unit.pinned);
    if (!blank) this.units.set(word, unit);
    this.applyGlows(word, unit);
    return word;
  }

  /** Leaves rows that are in place alone, which keeps a new line cheap on a long page. */
  private arrange(order: StrokeId[]): void {
    this.order = order;
    const present = new Set(order);
    for (const id of this.rows.keys()) if (!present.has(id)) this.rows.delete(id);
    const rows = order.flatMap((id) => this.rows.get(id) ?? []);
    const wanted = new Set<Element>(rows);
    for (const row of [...this.element.children]) if (!wanted.has(row)) row.remove();
    let next = this.element.firstElementChild;
    for (const row of rows) {
      if (row === next) next = row.nextElementSibling;
      else this.element.insertBefore(row, next);
    }
    // One line break between rows, so that `textContent` is the text too.
    for (const node of [...this.element.childNodes]) {
      const between = node.previousSibling instanceof Element && node.nextSibling !== null;
      if (node instanceof Text && !(between && (node as Text).nextElementSibling)) node.remove();
      else if (node instanceof Element && node.previousSibling instanceof Element)
        node.before("\n");
    }
  }

  private words(): HTMLElement[] {
    return [...this.element.querySelectorAll<HTMLElement>(".word")];
  }

  wordHolding(stroke: StrokeId): HTMLElement | undefined {
    return this.words().find((word) => this.units.get(word)?.strokes.includes(stroke));
  }

  rowOf(line: StrokeId): HTMLElement | undefined {
    return this.rows.get(line);
  }

  focus(stroke: StrokeId): void {
    this.setTabStop(this.wordHolding(stroke))?.focus();
  }

  /** Lights the words that hold any of the strokes. */
  glow(name: Glow, strokes: Iterable<StrokeId>): void {
    this.glows.set(name, new Set(strokes));
    for (const word of this.words()) this.applyGlows(word, this.units.get(word) as Unit);
  }

  private applyGlows(word: HTMLElement, unit: Unit): void {
    for (const [name, strokes] of this.glows) {
      word.classList.toggle(
        name,
        unit.strokes.some((id) => strokes.has(id)),
      );
    }
  }

  private setTabStop(word: HTMLElement | null | undefined): HTMLElement | undefined {
    if (!word) return undefined;
    this.tabStop?.setAttribute("tabindex", "-1");
    word.tabIndex = 0;
    this.tabStop = word;
    return word;
  }

  private step(from: HTMLElement, key: string): boolean {
    const words = this.words();
    const firstOf = (row?: Element | null) => row?.querySelector<HTMLElement>(".word");
    const targets: Record<string, HTMLElement | null | undefined> = {
      ArrowLeft: words[words.indexOf(from) - 1],
      ArrowRight: words[words.indexOf(from) + 1],
      ArrowUp: firstOf(from.parentElement?.previousElementSibling),
      ArrowDown: firstOf(from.parentElement?.nextElementSibling),
      Home: words[0],
      End: words.at(-1),
    };
    this.setTabStop(targets[key])?.focus();
    return key in targets;
  }
}
