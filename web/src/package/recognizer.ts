import type { Engine } from "../engine/client";
import type { Language } from "../engine/protocol";
import { HandwritingDrawing } from "./drawing";
import type * as Api from "./public";
import { Sheet } from "./sheet";

const DEFAULT_ALTERNATIVES = 3;
const MOST_ALTERNATIVES = 100;

export class HandwritingRecognizer implements Api.HandwritingRecognizer {
  readonly #engine: Engine;
  readonly #language: Language;
  readonly #release: () => void;
  readonly #sheets = new Set<Sheet>();
  /** The API has no way to end a drawing, so its sheet goes when the drawing is collected. */
  readonly #dropped = new FinalizationRegistry((sheet: Sheet) =>
    sheet.close().then(() => this.#sheets.delete(sheet)),
  );
  #active = true;

  constructor(engine: Engine, language: Language, release: () => void) {
    if (!engine) throw new TypeError("Illegal constructor");
    this.#engine = engine;
    this.#language = language;
    this.#release = release;
  }

  startDrawing(hints?: Api.HandwritingHints): HandwritingDrawing {
    if (hints != null && typeof hints !== "object") throw new TypeError("Hints must be an object");
    this.#requireActive();
    const { alternatives = DEFAULT_ALTERNATIVES, textContext, recognitionType } = hints ?? {};
    const sheet = new Sheet(this.#engine, {
      language: this.#language,
      context: String(textContext ?? ""),
      prose: recognitionType !== "per-character",
    });
    // `>>> 0` is how Web IDL makes an unsigned long.
    const count = Math.min(alternatives >>> 0, MOST_ALTERNATIVES);
    const drawing = new HandwritingDrawing(sheet, count, () => this.#requireActive());
    this.#sheets.add(sheet);
    this.#dropped.register(drawing, sheet);
    return drawing;
  }

  finish(): void {
    if (!this.#active) return;
    this.#active = false;
    Promise.all(Array.from(this.#sheets, (sheet) => sheet.close())).then(this.#release);
    this.#sheets.clear();
  }

  #requireActive(): void {
    if (!this.#active) throw new DOMException("The recognizer has finished", "InvalidStateError");
  }
}
