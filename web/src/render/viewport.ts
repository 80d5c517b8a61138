import { LINE_HEIGHT } from "../document/stroke";
import { type Box, clamp, grown, type Point } from "../geometry/box";
import { Signal } from "../signal";

const LEAST_ZOOM = 0.25;
const MOST_ZOOM = 4;
/** The page reaches this share of a screen past its ink, so there is always room to write. */
const ROOM = 0.85;

/** Which part of the page is on screen. Screen positions count from the surface's corner. */
export class Viewport {
  readonly changed = new Signal();
  /** The page position at the surface's top-left corner. */
  x = 0;
  y = 0;
  zoom = 1;
  width = 0;
  height = 0;
  /** For columns, which run from right to left. */
  growsLeft = false;

  constructor(private readonly inkBounds: () => Box | undefined) {}

  toPage(screen: Point): Point {
    return { x: this.x + screen.x / this.zoom, y: this.y + screen.y / this.zoom };
  }

  toScreen(box: Box): Box {
    return {
      left: (box.left - this.x) * this.zoom,
      top: (box.top - this.y) * this.zoom,
      right: (box.right - this.x) * this.zoom,
      bottom: (box.bottom - this.y) * this.zoom,
    };
  }

  visible(): Box {
    const corner = this.toPage({ x: this.width, y: this.height });
    return { left: this.x, top: this.y, right: corner.x, bottom: corner.y };
  }

  /** How far the corner may go. */
  range(): Box {
    const ink = this.inkBounds() ?? { left: Infinity, top: 0, right: 0, bottom: 0 };
    const [width, height] = [this.width / this.zoom, this.height / this.zoom];
    return {
      left: Math.min(0, ink.left - (this.growsLeft ? ROOM * width : LINE_HEIGHT / 4)),
      top: ink.top < 0 ? ink.top - LINE_HEIGHT : 0,
      right: Math.max(0, this.width - width, ink.right - (1 - ROOM) * width),
      bottom: Math.max(ROOM * height, this.height - height, ink.bottom - (1 - ROOM) * height),
    };
  }

  allowed(zoom: number): number {
    return clamp(zoom, LEAST_ZOOM, MOST_ZOOM);
  }

  moveTo(x: number, y: number, zoom = this.zoom): void {
    this.zoom = this.allowed(zoom);
    const range = this.range();
    this.x = clamp(x, range.left, range.right);
    this.y = clamp(y, range.top, range.bottom);
    this.changed.emit();
  }

  /** By screen pixels. */
  panBy(dx: number, dy: number): void {
    this.moveTo(this.x + dx / this.zoom, this.y + dy / this.zoom);
  }

  /** Keeps what is under `anchor` in place. */
  zoomBy(factor: number, anchor: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const held = this.toPage(anchor);
    const zoom = this.allowed(this.zoom * factor);
    this.moveTo(held.x - anchor.x / zoom, held.y - anchor.y / zoom, zoom);
  }

  /** Shows the whole width of the ink, but never magnified. */
  fitWidth(): void {
    const ink = this.inkBounds();
    const left = Math.min(0, ink?.left ?? 0);
    const width = (ink?.right ?? 0) + LINE_HEIGHT / 4 - left;
    this.moveTo(left, this.y, Math.min(1, this.width / width));
  }

  reveal(box: Box): void {
    const view = this.visible();
    const wanted = grown(box, LINE_HEIGHT / 4);
    const shift = (start: number, end: number) => (start < 0 ? start : clamp(end, 0, start));
    const dx = box.left < view.left || box.right > view.right;
    const dy = box.top < view.top || box.bottom > view.bottom;
    if (!dx && !dy) return;
    this.moveTo(
      this.x + (dx ? shift(wanted.left - view.left, wanted.right - view.right) : 0),
      this.y + (dy ? shift(wanted.top - view.top, wanted.bottom - view.bottom) : 0),
    );
  }

  resize(width: number, height: number): void {
    this.width = width;
    this.height = height;
    this.changed.emit();
  }
}
