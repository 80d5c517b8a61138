import { boxOfStrokes, isRead, type Stroke, shifted } from "../document/stroke";
import type { StrokeId, Unit } from "../engine/protocol";
import { type Box, boxOfPoints, grown, type Point } from "../geometry/box";
import { distance, inside, pointsOf, shareOf } from "../geometry/polyline";
import { paintStrokes } from "../render/paint";
import { roundedBox, type Surface } from "../render/surface";
import type { Session } from "../session";
import { Signal } from "../signal";
import { type Gesture, TAP_RADIUS } from "./gesture";

const FRAME_MARGIN = 8;
const LEAST_SHARE_INSIDE = 0.6;

/** The strokes that the lasso has caught. */
export class Selection {
  readonly changed = new Signal();
  ids: ReadonlySet<StrokeId> = new Set();
  /** Missing while nothing is selected, and while the selection is being carried. */
  frame: Box | undefined;

  constructor(
    private readonly surface: Surface,
    private readonly session: Session,
  ) {
    session.opened.listen(() => this.select([]));
    session.edited.listen(() => this.ids.size > 0 && this.select(this.ids));
  }

  private strokes(): Stroke[] {
    return this.session.note.strokesOf(this.ids);
  }

  /** A corrected word is taken whole, so that a move never tears its pin. */
  select(ids: Iterable<StrokeId>): void {
    const { strokes, pins } = this.session.note.content;
    const present = [...ids].filter((id) => strokes.has(id));
    this.ids = new Set(present.flatMap((id) => pins.get(id)?.strokes ?? id));
    const box = boxOfStrokes(this.strokes());
    const frame = box && grown(box, FRAME_MARGIN);
    this.frame = frame;
    this.surface.mark("selection", frame && ((context) => this.paintFrame(context, frame)));
    this.changed.emit();
  }

  /** The selected writing as one unit, to mend a wrong cut. None if it spans several lines. */
  asUnit(): Unit | undefined {
    const { text } = this.session;
    const strokes = this.strokes()
      .filter(isRead)
      .map((stroke) => stroke.id);
    if (strokes.length === 0 || text.linesHolding(strokes).size > 1) return undefined;
    const reading = text.toString(this.ids);
    const alternatives = [reading, reading.replaceAll(" ", "")];
    return { text: reading, strokes: strokes.sort((a, b) => a - b), alternatives, pinned: false };
  }

  remove(): void {
    if (this.ids.size > 0) this.session.edit({ remove: [...this.ids] });
  }

  moveBy(dx: number, dy: number): void {
    const add = this.strokes().map((stroke) => shifted(stroke, dx, dy));
    if (add.length > 0) this.session.edit({ add });
  }

  /** A loop selects; a press that goes nowhere is handed to `onTap`. */
  lassoing(first: Point, onTap: (point: Point) => void): Gesture {
    const { surface } = this;
    const loop = [first];
    const hadSelection = this.ids.size > 0;
    const cancel = () => surface.mark("lasso");
    this.select([]);
    return {
      move: (samples) => {
        loop.push(...samples);
        surface.mark("lasso", (context) => {
          context.beginPath();
          for (const { x, y } of loop) context.lineTo(x, y);
          this.paintOutline(context);
        });
      },
      cancel,
      end: () => {
        cancel();
        if (!loop.every((point) => this.isNear(first, point))) this.select(this.caughtBy(loop));
        else if (!hadSelection) onTap(first);
      },
    };
  }

  private caughtBy(loop: Point[]): StrokeId[] {
    const isInside = (point: Point) => inside(loop, point);
    return this.session.note
      .strokesNear(boxOfPoints(loop.flatMap(({ x, y }) => [x, y])))
      .filter((stroke) => shareOf(pointsOf(stroke.points), isInside) >= LEAST_SHARE_INSIDE)
      .map((stroke) => stroke.id);
  }

  carrying(first: Point): Gesture {
    const { surface } = this;
    const frame = this.frame as Box;
    const strokes = this.strokes();
    let last = first;
    const cancel = () => {
      surface.hide(new Set());
      this.select(this.ids);
    };
    const move = (samples: Point[]) => {
      last = samples.at(-1) ?? last;
      surface.mark("selection", (context) => {
        context.translate(last.x - first.x, last.y - first.y);
        paintStrokes(context, strokes, surface.look.dark);
        this.paintFrame(context, frame);
      });
    };
    surface.hide(this.ids);
    move([first]);
    this.frame = undefined;
    this.changed.emit();
    return {
      move,
      cancel,
      end: () => {
        cancel();
        if (!this.isNear(first, last)) this.moveBy(last.x - first.x, last.y - first.y);
      },
    };
  }

  private isNear(a: Point, b: Point): boolean {
    return distance(a, b) * this.surface.viewport.zoom <= TAP_RADIUS;
  }

  private paintFrame(context: CanvasRenderingContext2D, frame: Box): void {
    roundedBox(context, frame);
    this.paintOutline(context);
  }

  private paintOutline(context: CanvasRenderingContext2D): void {
    const pixel = 1 / this.surface.viewport.zoom;
    context.strokeStyle = context.fillStyle = this.surface.look.accent;
    context.lineWidth = 1.5 * pixel;
    context.setLineDash([5 * pixel, 5 * pixel]);
    context.stroke();
    context.globalAlpha = 0.06;
    context.fill();
  }
}
