import type { Point } from "../geometry/box";
import { distance } from "../geometry/polyline";
import type { Viewport } from "../render/viewport";
import { TAP_RADIUS } from "./gesture";

/** In pixels a millisecond. */
const LEAST_FLING_SPEED = 0.3;
const FLING_DECAY_MS = 280;
const WHEEL_LINE = 32;
/** Scrolling fingers wander. Until they go this many pixels astray, zoom and margin hold still. */
const PINCH_SLACK = 36;
const SIDEWAYS_SLACK = 24;

/** Pans and zooms for the pointers that are not drawing. Positions are on the screen. */
export class Navigation {
  private readonly pointers = new Map<number, Point>();
  /** Where a lone pointer came down, while it may still be a tap. */
  private tapAt: Point | undefined;
  private velocity = { x: 0, y: 0, time: 0 };
  private fling = 0;
  private strayed = { x: 0, y: 0, apart: 0 };
  private mayZoom = false;
  private mayGoSideways = false;

  constructor(private readonly viewport: Viewport) {}

  get active(): boolean {
    return this.pointers.size > 0;
  }

  add(id: number, at: Point, mayTap: boolean): void {
    cancelAnimationFrame(this.fling);
    this.tapAt = mayTap && !this.active ? at : undefined;
    this.velocity = { x: 0, y: 0, time: 0 };
    this.strayed = { x: 0, y: 0, apart: 0 };
    this.mayZoom = this.mayGoSideways = false;
    this.pointers.set(id, at);
  }

  move(id: number, to: Point, time: number): void {
    const from = this.pointers.get(id);
    if (!from || (this.tapAt && distance(this.tapAt, to) <= TAP_RADIUS)) return;
    this.tapAt = undefined;
    this.pointers.set(id, to);
    const other = [...this.pointers].find(([each]) => each !== id)?.[1];
    if (other) this.strayed.apart += distance(other, to) - distance(other, from);
    this.mayZoom ||= Math.abs(this.strayed.apart) > PINCH_SLACK;
    const share = other ? 0.5 : 1;
    if (other && this.mayZoom) this.pinch(other, from, to);
    else this.drag((from.x - to.x) * share, (from.y - to.y) * share, time);
  }

  private pinch(other: Point, from: Point, to: Point): void {
    const { viewport } = this;
    const middle = (point: Point) => ({ x: (point.x + other.x) / 2, y: (point.y + other.y) / 2 });
    const held = viewport.toPage(middle(from));
    const zoom = viewport.allowed(
      (viewport.zoom * (distance(other, to) || 1)) / (distance(other, from) || 1),
    );
    viewport.moveTo(held.x - middle(to).x / zoom, held.y - middle(to).y / zoom, zoom);
  }

  private drag(sideways: number, dy: number, time: number): void {
    const { strayed } = this;
    strayed.x += sideways;
    strayed.y += dy;
    this.mayGoSideways ||= Math.abs(strayed.x) > SIDEWAYS_SLACK + Math.abs(strayed.y) / 2;
    const dx = this.mayGoSideways ? sideways : 0;
    const elapsed = Math.max(4, time - this.velocity.time);
    const { x, y } = this.velocity;
    this.velocity = { x: (x + dx / elapsed) / 2, y: (y + dy / elapsed) / 2, time };
    this.viewport.panBy(dx, dy);
  }

  /** Gives the position if the pointer made a tap. */
  lift(id: number, time: number): Point | undefined {
    if (!this.pointers.delete(id) || this.active) return undefined;
    const { x, y } = this.velocity;
    const thrown = time - this.velocity.time < 60 && Math.hypot(x, y) > LEAST_FLING_SPEED;
    if (thrown && !matchMedia("(prefers-reduced-motion: reduce)").matches) this.glide(x, y);
    return this.tapAt;
  }

  private glide(speedX: number, speedY: number, since = performance.now()): void {
    this.fling = requestAnimationFrame(() => {
      const now = performance.now();
      const kept = Math.exp((since - now) / FLING_DECAY_MS);
      const travel = FLING_DECAY_MS * (1 - kept);
      this.viewport.panBy(speedX * travel, speedY * travel);
      if (Math.hypot(speedX, speedY) * kept > 0.02) this.glide(speedX * kept, speedY * kept, now);
    });
  }

  /** The page must hold still under a pen. */
  stop(): void {
    cancelAnimationFrame(this.fling);
    this.pointers.clear();
    this.tapAt = undefined;
  }

  wheel(event: WheelEvent, at: Point): void {
    const unit = [1, WHEEL_LINE, this.viewport.height][event.deltaMode] ?? 1;
    const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
    // A pinch on a trackpad arrives as the wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      this.viewport.zoomBy(Math.exp((-Math.sign(dy) * Math.min(Math.abs(dy), 25)) / 100), at);
    } else if (event.shiftKey && dx === 0) {
      this.viewport.panBy(dy, 0);
    } else {
      this.viewport.panBy(dx, dy);
    }
  }
}
