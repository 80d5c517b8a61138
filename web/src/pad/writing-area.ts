/** The surface of the pad: it takes strokes, and draws the last two groups of them. */

import type { Box } from "../geometry/box";
import { svgElement } from "../interface/dom";
import { Sampler } from "../tools/samples";
import type { Points } from "./segmenter";

export class WritingArea {
  private readonly previous = svgElement("g", { class: "pad-previous" });
  private readonly current = svgElement("g", { class: "pad-current" });
  private readonly wet = svgElement("path", { class: "pad-wet" });
  readonly element = svgElement(
    "svg",
    { class: "pad-area", role: "img", "data-testid": "pad" },
    this.previous,
    this.current,
    this.wet,
  );
  private drawing: { pointer: PointerEvent; sampler: Sampler; points: number[] } | undefined;

  constructor(private readonly listener: { began(): void; finished(points: Points): void }) {
    const { element } = this;
    // iPad's Scribble swallows quick strokes unless the touch is claimed.
    element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    element.addEventListener("contextmenu", (event) => event.preventDefault());
    element.addEventListener("pointerdown", (event) => this.begin(event));
    element.addEventListener("pointermove", (event) => this.follow(event));
    element.addEventListener("pointerup", (event) => this.end(event));
    element.addEventListener("pointercancel", (event) => this.end(event));
  }

  area(): Box {
    const { width, height } = this.element.getBoundingClientRect();
    return { left: 0, top: 0, right: width, bottom: height };
  }

  show(previous: Points[], current: Points[]): void {
    const paths = (group: Points[]) => group.map((p) => svgElement("path", { d: outline(p) }));
    this.previous.replaceChildren(...paths(previous));
    this.current.replaceChildren(...paths(current));
  }

  private begin(pointer: PointerEvent): void {
    // A pen takes over from the palm that landed before it.
    const isPalm = this.drawing?.pointer.pointerType === "touch" && pointer.pointerType === "pen";
    if (pointer.button !== 0 || (this.drawing && !isPalm)) return;
    const { left, top } = this.element.getBoundingClientRect();
    const sampler = new Sampler((event) => ({ x: event.clientX - left, y: event.clientY - top }));
    this.drawing = { pointer, sampler, points: [] };
    if (pointer.isTrusted) this.element.setPointerCapture(pointer.pointerId);
    this.listener.began();
    this.follow(pointer);
  }

  private follow(event: PointerEvent): void {
    if (this.drawing?.pointer.pointerId !== event.pointerId) return;
    const { sampler, points } = this.drawing;
    for (const { x, y } of sampler.take(event)) points.push(x, y);
    this.wet.setAttribute("d", outline(points));
  }

  private end(event: PointerEvent): void {
    if (this.drawing?.pointer.pointerId !== event.pointerId) return;
    if (event.type === "pointerup") this.follow(event);
    const { points } = this.drawing;
    this.drawing = undefined;
    this.wet.removeAttribute("d");
    if (points.length > 0) this.listener.finished(points);
  }
}

/** The closing step of no length makes a single point show as a dot. */
function outline(points: Points): string {
  return points.length > 0 ? `M${points.join(" ")}h0` : "";
}
