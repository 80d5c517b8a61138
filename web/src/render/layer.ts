import type { Viewport } from "./viewport";

/** iOS draws nothing on a larger canvas. */
const MOST_PIXELS = 16_777_216;

/** A canvas the size of the viewport, in device pixels, painted in page units. */
export class Layer {
  readonly canvas = document.createElement("canvas");
  readonly context = this.canvas.getContext("2d") as CanvasRenderingContext2D;
  private frame = 0;

  constructor(
    private readonly viewport: Viewport,
    private readonly paint: (context: CanvasRenderingContext2D) => void,
  ) {
    viewport.changed.listen(() => this.invalidate());
    // Browsers take canvas memory away from tabs in the background.
    this.canvas.addEventListener("contextrestored", () => this.invalidate());
    document.addEventListener("visibilitychange", () => this.invalidate());
  }

  /** Whether a repaint is due, which makes painting on top pointless. */
  get stale(): boolean {
    return this.frame !== 0;
  }

  invalidate(): void {
    this.frame ||= requestAnimationFrame(() => this.repaint());
  }

  repaint(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const { canvas, context } = this;
    const { x, y, zoom, width, height } = this.viewport;
    const ratio = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
    const size = { width: Math.floor(width * ratio), height: Math.floor(height * ratio) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    const scale = ratio * zoom;
    context.setTransform(scale, 0, 0, scale, -x * scale, -y * scale);
    this.paint(context);
  }
}
