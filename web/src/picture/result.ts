/** Shows a reading: its text, the candidates for one character, and that one's stroke order. */

import { Play } from "lucide";
import type { Language } from "../engine/protocol";
import { heightOf, widthOf } from "../geometry/box";
import { element, iconButton, svgElement } from "../interface/dom";
import { tagOf } from "../languages";
import type { Strings } from "../locales";
import { boxOfUnits } from "./layout";
import type { PictureReading, PictureUnit } from "./reading";

const SIDE = 100; // of the drawing, in its own units
const INK_SIDE = 80;
const MS_A_UNIT = 5;
const LIFT_MS = 140;

/** Choosing a candidate changes the unit's `text` in `reading`. */
export function resultView(
  reading: PictureReading,
  language: Language,
  strings: Strings["picture"],
): HTMLElement {
  const detail = element("div", { class: "picture-detail" });
  const text = element("div", {
    class: "picture-text",
    lang: tagOf(language),
    "data-testid": "picture-text",
  });
  const chips = new Map<PictureUnit, HTMLElement>();

  const select = (unit: PictureUnit) => {
    press(chips.values(), chips.get(unit));
    const candidates = unit.alternatives.map((candidate) => {
      const choice: HTMLElement = chip(candidate, () => {
        unit.text = candidate;
        chips.get(unit)?.replaceChildren(candidate);
        press(candidates, choice);
      });
      return choice;
    });
    press(candidates, candidates[unit.alternatives.indexOf(unit.text)]);
    const group = { class: "picture-candidates", role: "group", "aria-label": strings.candidates };
    detail.replaceChildren(
      strokeOrder(unit, strings),
      element("div", { ...group, lang: tagOf(language) }, ...candidates),
    );
  };

  for (const { units } of reading.lines) {
    for (const unit of units)
      chips.set(
        unit,
        chip(unit.text, () => select(unit)),
      );
    text.append(element("div", {}, ...units.map((unit) => chips.get(unit))));
  }
  const [first] = chips.keys();
  if (first) select(first);
  text.classList.toggle("single", chips.size === 1);
  return element("div", { class: "picture-result" }, text, detail);
}

function chip(text: string, onClick: () => void): HTMLElement {
  const node = element("button", { type: "button", class: "picture-chip" }, text);
  node.addEventListener("click", onClick);
  return node;
}

function press(buttons: Iterable<HTMLElement>, pressed: HTMLElement | undefined): void {
  for (const button of buttons) button.setAttribute("aria-pressed", String(button === pressed));
}

function strokeOrder(unit: PictureUnit, strings: Strings["picture"]): HTMLElement {
  const box = boxOfUnits([unit]);
  const scale = INK_SIDE / Math.max(1, widthOf(box), heightOf(box));
  const centre = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
  const drawing = svgElement("svg", {
    viewBox: `0 0 ${SIDE} ${SIDE}`,
    role: "img",
    "aria-label": strings.strokeOrder(unit.strokes.length),
  });
  const strokes = unit.strokes.map((stroke, index) => {
    const points = stroke.map((value, i) => SIDE / 2 + (value - (centre[i % 2] ?? 0)) * scale);
    const [x = 0, y = 0, nextX = x + 1, nextY = y] = points;
    const shape = { d: `M${x} ${y}L${points.join(" ")}` };
    // The number stands just before the place where the pen comes down.
    const back = 5 / (Math.hypot(nextX - x, nextY - y) || 1);
    const at = { x: x - (nextX - x) * back, y: y - (nextY - y) * back };
    drawing.prepend(svgElement("path", { ...shape, class: "ghost" }));
    return { path: svgElement("path", shape), number: svgElement("text", at, String(index + 1)) };
  });
  drawing.append(...strokes.map(({ path }) => path), ...strokes.map(({ number }) => number));

  const replay = () => {
    for (const animation of drawing.getAnimations({ subtree: true })) animation.cancel();
    let delay = LIFT_MS;
    for (const { path, number } of strokes) {
      const length = path.getTotalLength() + 0.1;
      const timing = { delay, duration: 60 + length * MS_A_UNIT, fill: "backwards" } as const;
      const appear = [{ opacity: 0 }, { opacity: 1, offset: 0.01 }, { opacity: 1 }];
      const dashes = [`0 ${2 * length}`, `${length} ${2 * length}`];
      path.animate({ strokeDasharray: dashes }, { ...timing, easing: "ease-in-out" });
      for (const node of [path, number]) node.animate(appear, timing);
      delay += timing.duration + LIFT_MS;
    }
  };
  // Lengths can be measured only once the drawing is on the page.
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) {
    requestAnimationFrame(() => drawing.isConnected && replay());
  }
  return element(
    "div",
    { class: "picture-order" },
    drawing,
    iconButton(strings.replay, Play, replay),
  );
}
