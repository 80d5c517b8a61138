/** The worker's side is inklattice/browser/pictures.py. */

import type { Language } from "../engine/protocol";
import type { Host } from "../host";
import type { GreyPicture } from "./photo";

export type PictureWriting = "character" | "lines";

export interface PictureUnit {
  text: string;
  /** Best first. */
  alternatives: string[];
  /** In writing order, each x0, y0, x1, y1, … in pixels of the picture. */
  strokes: number[][];
}

export interface PictureLine {
  units: PictureUnit[];
  vertical: boolean;
}

export interface PictureReading {
  lines: PictureLine[];
}

/** Without `writing`, the engine goes by the shape of the ink. */
export async function readPicture(
  engine: Host["engine"],
  { width, height, pixels }: GreyPicture,
  language: Language,
  writing?: PictureWriting,
): Promise<PictureReading> {
  await Promise.all([engine.prepare(language, "core"), engine.prepare(language, "picture")]);
  return engine.invoke("pictures.read_picture", { language, writing, width, height }, pixels);
}

export function textOf(reading: PictureReading): string {
  return reading.lines.map((line) => line.units.map((unit) => unit.text).join("")).join("\n");
}
