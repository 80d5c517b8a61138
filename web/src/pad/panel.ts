/** The pad's look: a candidate bar above the writing area, with keys on both sides of it. */

import { CornerDownLeft, Delete, Space } from "lucide";
import type { Language, Unit } from "../engine/protocol";
import { element, iconButton } from "../interface/dom";
import { tagOf } from "../languages";
import type { Strings } from "../locales";
import type { Candidate } from "./composition";
import { markKeys } from "./glyphs";

export interface PanelActions {
  type(text: string): void;
  backspace(): void;
  select(unit: Unit): void;
  pick(candidate: Candidate): void;
}

export class Panel {
  private readonly written = element("div", { class: "pad-written", role: "group" });
  private readonly candidates = element("div", {
    class: "pad-candidates",
    role: "group",
    "data-testid": "candidates",
  });
  private readonly marks = element("div", { class: "pad-keys" });
  private readonly keys = element("div", { class: "pad-keys" });
  readonly hint = element("p", { class: "pad-hint" });
  readonly element: HTMLElement;

  constructor(
    private readonly writingArea: SVGElement,
    private readonly actions: PanelActions,
  ) {
    this.element = element(
      "section",
      { class: "pad", hidden: true },
      element("div", { class: "pad-bar" }, this.written, this.candidates),
      this.marks,
      element("div", { class: "pad-middle" }, writingArea, this.hint),
      this.keys,
    );
  }

  label(strings: Strings["pad"], noteLanguage: Language): void {
    const { actions } = this;
    this.element.setAttribute("aria-label", strings.pad);
    this.writingArea.setAttribute("aria-label", strings.writingArea);
    this.written.setAttribute("aria-label", strings.written);
    this.candidates.setAttribute("aria-label", strings.candidates);
    for (const part of [this.written, this.candidates, this.marks]) part.lang = tagOf(noteLanguage);
    this.hint.textContent = strings.hint;
    this.marks.replaceChildren(
      ...markKeys(noteLanguage).map((mark) =>
        textButton(mark, () => actions.type(mark), { "aria-label": `${strings.type} ${mark}` }),
      ),
    );
    this.keys.replaceChildren(
      iconButton(strings.backspace, Delete, () => actions.backspace()),
      iconButton(strings.space, Space, () => actions.type(" ")),
      iconButton(strings.newLine, CornerDownLeft, () => actions.type("\n")),
    );
  }

  show(units: Unit[], selected: Unit | undefined, candidates: Candidate[]): void {
    const hadFocus = this.candidates.contains(document.activeElement);
    this.written.replaceChildren(
      ...units.map((unit) =>
        textButton(unit.text, () => this.actions.select(unit), {
          "aria-pressed": String(unit === selected),
        }),
      ),
    );
    this.candidates.replaceChildren(
      ...candidates.map((candidate) =>
        textButton(candidate.text, () => this.actions.pick(candidate)),
      ),
    );
    this.candidates.scrollLeft = 0;
    if (selected === units.at(-1)) this.written.scrollLeft = this.written.scrollWidth;
    if (hadFocus) this.candidates.querySelector("button")?.focus();
  }
}

function textButton(text: string, run: () => void, attributes: Record<string, string> = {}) {
  const node = element("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", run);
  return node;
}
