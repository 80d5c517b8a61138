import { describe, EngineError } from "../engine/errors";
import { type PlacedStroke, segmentation } from "./graphemes";
import type * as Api from "./public";
import type { Sheet } from "./sheet";
import { HandwritingStroke, pointsOf } from "./stroke";

/** One use of a stroke: the same stroke may be added twice. */
interface Entry {
  id: number;
  stroke: HandwritingStroke;
  source?: readonly Api.HandwritingPoint[];
  flat: number[];
}

export class HandwritingDrawing implements Api.HandwritingDrawing {
  readonly #sheet: Sheet;
  readonly #alternatives: number;
  readonly #requireActive: () => void;
  #entries: Entry[] = [];
  #lastId = 0;

  constructor(sheet: Sheet, alternatives: number, requireActive: () => void) {
    if (!sheet) throw new TypeError("Illegal constructor");
    this.#sheet = sheet;
    this.#alternatives = alternatives;
    this.#requireActive = requireActive;
  }

  addStroke(stroke: Api.HandwritingStroke): void {
    this.#entries.push({ id: ++this.#lastId, stroke: checked(stroke), flat: [] });
  }

  removeStroke(stroke: Api.HandwritingStroke): void {
    checked(stroke);
    this.#entries = this.#entries.filter((entry) => entry.stroke !== stroke);
  }

  clear(): void {
    this.#entries = [];
  }

  getStrokes(): Api.HandwritingStroke[] {
    return this.#entries.map((entry) => entry.stroke);
  }

  async getPrediction(): Promise<Api.HandwritingPrediction[]> {
    this.#requireActive();
    const strokes = this.#entries.map(snapshot).filter(({ points }) => points.length > 0);
    if (strokes.length === 0 || this.#alternatives === 0) return [];
    const readings = await this.#sheet.read(strokes, this.#alternatives).catch((error) => {
      throw asDomException(error);
    });
    const byId = new Map(strokes.map((stroke) => [stroke.id, stroke]));
    return readings
      .filter(({ text }, at) => text && readings.findIndex((other) => other.text === text) === at)
      .map(({ text, lines }) => ({ text, segmentationResult: segmentation(text, lines, byId) }));
  }
}

/** A download can be tried again, and so can a call that met a crash. */
export function asDomException(error: unknown): DOMException {
  const passing = error instanceof EngineError && ["load", "restarted"].includes(error.kind);
  return new DOMException(describe(error), passing ? "OperationError" : "UnknownError");
}

function checked(stroke: unknown): HandwritingStroke {
  if (stroke instanceof HandwritingStroke) return stroke;
  throw new TypeError("The stroke must be a HandwritingStroke");
}

function snapshot(entry: Entry, index: number): PlacedStroke {
  const source = pointsOf(entry.stroke);
  if (source !== entry.source || 2 * source.length !== entry.flat.length) {
    entry.source = source;
    entry.flat = source.flatMap(({ x, y }) => [x, y]);
  }
  return { id: entry.id, points: entry.flat, index };
}
