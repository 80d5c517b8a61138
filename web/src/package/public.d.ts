/** The WICG Handwriting Recognition API: https://wicg.github.io/handwriting-recognition/ */

export interface HandwritingModelConstraint {
  /** BCP 47 tags of one language. One in Han script may have Latin-script languages beside it. */
  languages: Iterable<string>;
}

export type HandwritingRecognitionType = "text" | "per-character";
export type HandwritingInputType = "mouse" | "stylus" | "touch";

export interface HandwritingRecognizerQueryResult {
  textAlternatives: boolean;
  textSegmentation: boolean;
  hints: HandwritingHintsQueryResult;
}

/** A hint that changes nothing is null. */
export interface HandwritingHintsQueryResult {
  recognitionType: HandwritingRecognitionType[] | null;
  inputType: HandwritingInputType[] | null;
  textContext: boolean | null;
  alternatives: boolean | null;
}

export interface HandwritingHints {
  /** "text" unless given. "per-character" is for serial numbers and the like. */
  recognitionType?: string;
  inputType?: string;
  /** The text that comes before the drawing. */
  textContext?: string;
  /** The most predictions to give; 3 unless given. */
  alternatives?: number;
}

export interface HandwritingPoint {
  x: number;
  y: number;
  /** Milliseconds. */
  t?: number;
}

export interface HandwritingPrediction {
  text: string;
  segmentationResult: HandwritingSegment[];
}

export interface HandwritingSegment {
  grapheme: string;
  /** `text.slice(beginIndex, endIndex)` is the grapheme. */
  beginIndex: number;
  endIndex: number;
  /** Empty for a space or a line break. */
  drawingSegments: HandwritingDrawingSegment[];
}

export interface HandwritingDrawingSegment {
  strokeIndex: number;
  beginPointIndex: number;
  /** One past the last point. */
  endPointIndex: number;
}

export class HandwritingStroke {
  addPoint(point: HandwritingPoint): void;
  getPoints(): HandwritingPoint[];
  clear(): void;
}

export interface HandwritingDrawing {
  addStroke(stroke: HandwritingStroke): void;
  removeStroke(stroke: HandwritingStroke): void;
  clear(): void;
  getStrokes(): HandwritingStroke[];
  /** Best first. Only what changed since the last call is read again. */
  getPrediction(): Promise<HandwritingPrediction[]>;
}

export interface HandwritingRecognizer {
  startDrawing(hints?: HandwritingHints): HandwritingDrawing;
  finish(): void;
}

/** Null where the languages are not supported. It downloads nothing. */
export function queryHandwritingRecognizer(
  constraint: HandwritingModelConstraint,
): Promise<HandwritingRecognizerQueryResult | null>;

/** Downloads the runtime and the language on first use. */
export function createHandwritingRecognizer(
  constraint: HandwritingModelConstraint,
): Promise<HandwritingRecognizer>;

/** Puts the API on `navigator` and `window` if the browser lacks it, and says whether it did. */
export function install(): boolean;

/**
 * Says where the package's `assets` folder is served, if it is not beside the module, as after
 * bundling. It applies to recognizers created while no other is active.
 */
export function configure(options: { assetsUrl: string | URL }): void;

declare global {
  interface Navigator {
    queryHandwritingRecognizer: typeof queryHandwritingRecognizer;
    createHandwritingRecognizer: typeof createHandwritingRecognizer;
  }
}
