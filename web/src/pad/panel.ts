/** The pad's look: a candidate bar above the slate, with keys on both sides of it. */

import { CornerDownLeft, Delete, Space } from "lucide";
import type { Language, Unit } from "../engine/protocol";
import { element, iconButton } from "../interface/dom";
import type { Candidate } from "./composition";
import { MARK_KEYS } from "./pieces";
import type { WORDS } from "./words";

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
    private readonly slate: SVGElement,
    private readonly actions: PanelActions,
  ) {
    this.element = element(
      "section",
      { class: "pad", hidden: true },
      element("div", { class: "pad-bar" }, this.written, this.candidates),
      this.marks,
      element("div", { class: "pad-middle" }, slate, this.hint),
      this.keys,
    );
  }

  label(words: (typeof WORDS)[Language], noteLanguage: Language): void {
    const { actions } = this;
    this.element.setAttribute("aria-label", words.pad);
    this.slate.setAttribute("aria-label", words.slate);
    this.written.setAttribute("aria-label", words.written);
    this.candidates.setAttribute("aria-label", words.candidates);
    for (const part of [this.written, this.candidates, this.marks]) part.lang = noteLanguage;
    this.hint.textContent = words.hint;
    this.marks.replaceChildren(
      ...MARK_KEYS[noteLanguage].map((mark) =>
        textButton(mark, () => actions.type(mark), { "aria-label": `${words.type} ${mark}` }),
      ),
    );
    this.keys.replaceChildren(
      iconButton(words.backspace, Delete, () => actions.backspace()),
      iconButton(words.space, Space, () => actions.type(" ")),
      iconButton(words.newLine, CornerDownLeft, () => actions.type("\n")),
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
