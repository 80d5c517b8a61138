/** Decodes a picture with the browser, which also obeys its rotation tag. */

import { type Box, heightOf, widthOf } from "../geometry/box";
import { element } from "../interface/dom";

export interface GreyPicture {
  width: number;
  height: number;
  pixels: Uint8Array;
}

export class PhotoError extends Error {
  constructor(readonly reason: "tooLarge" | "broken") {
    super(reason);
  }
}

// The same limits as the command line has, in inklattice/picture/files.py and reader.py.
const MOST_BYTES = 64_000_000;
const MOST_PIXELS = 64_000_000;
const WORKING_PIXELS = 500_000;
const WORKING_SIDE = 2400;
// Enough to crop one character from a page, and well within what iOS allows a canvas.
const KEPT_SIDE = 3072;

export async function decode(file: Blob): Promise<HTMLCanvasElement> {
  if (file.size > MOST_BYTES) throw new PhotoError("tooLarge");
  const image = new Image();
  const url = URL.createObjectURL(file);
  try {
    await new Promise((resolve, reject) => {
      image.onload = resolve;
      image.onerror = () => reject(new PhotoError("broken"));
      image.src = url;
    });
    const { naturalWidth: width, naturalHeight: height } = image;
    if (width * height > MOST_PIXELS) throw new PhotoError("tooLarge");
    if (width * height === 0) throw new PhotoError("broken");
    const whole = { left: 0, top: 0, right: width, bottom: height };
    return onPaper(drawn(image, whole, Math.min(1, KEPT_SIDE / Math.max(width, height))));
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** A quarter turn clockwise. */
export function turned(photo: HTMLCanvasElement): HTMLCanvasElement {
  const context = blank(photo.height, photo.width);
  context.setTransform(0, 1, -1, 0, photo.height, 0);
  context.drawImage(photo, 0, 0);
  return context.canvas;
}

/** `crop` is in shares of the photo's width and height. */
export function greyPart(photo: HTMLCanvasElement, crop: Box): GreyPicture {
  let source = photo;
  let box = {
    left: Math.round(crop.left * photo.width),
    top: Math.round(crop.top * photo.height),
    right: Math.round(crop.right * photo.width),
    bottom: Math.round(crop.bottom * photo.height),
  };
  const [width, height] = [widthOf(box), heightOf(box)];
  const fitting = Math.sqrt(WORKING_PIXELS / (width * height));
  let scale = Math.min(1, fitting, WORKING_SIDE / Math.max(width, height));
  // Shrinking by more than half at once skips pixels in some browsers, and with them thin lines.
  for (; scale < 0.5; scale *= 2) {
    source = drawn(source, box, 0.5).canvas;
    box = { left: 0, top: 0, right: source.width, bottom: source.height };
  }
  const colours = coloursOf(drawn(source, box, scale));
  const pixels = new Uint8Array(colours.width * colours.height);
  for (let i = 0; i < pixels.length; i++) pixels[i] = brightness(colours.data, 4 * i);
  return { width: colours.width, height: colours.height, pixels };
}

/** Fills what is transparent: with white, unless the drawing itself is pale. */
function onPaper(context: CanvasRenderingContext2D): HTMLCanvasElement {
  const { width, height } = context.canvas;
  const whole = { left: 0, top: 0, right: width, bottom: height };
  const { data } = coloursOf(
    drawn(context.canvas, whole, Math.min(1, 256 / Math.max(width, height))),
  );
  let paleness = 0;
  for (let i = 0; i < data.length; i += 4)
    paleness += (brightness(data, i) - 160) * (data[i + 3] ?? 0);
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = paleness > 0 ? "black" : "white";
  context.fillRect(0, 0, width, height);
  return context.canvas;
}

function brightness(data: Uint8ClampedArray, at: number): number {
  return Math.round(
    0.299 * (data[at] ?? 0) + 0.587 * (data[at + 1] ?? 0) + 0.114 * (data[at + 2] ?? 0),
  );
}

function coloursOf(context: CanvasRenderingContext2D): ImageData {
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}

function drawn(source: CanvasImageSource, box: Box, scale: number): CanvasRenderingContext2D {
  const [width, height] = [widthOf(box), heightOf(box)];
  const context = blank(Math.floor(width * scale), Math.floor(height * scale));
  const { canvas } = context;
  context.imageSmoothingQuality = "high";
  context.drawImage(source, box.left, box.top, width, height, 0, 0, canvas.width, canvas.height);
  return context;
}

function blank(width: number, height: number): CanvasRenderingContext2D {
  const canvas = element("canvas", { width: Math.max(1, width), height: Math.max(1, height) });
  const context = canvas.getContext("2d");
  if (!context) throw new PhotoError("tooLarge");
  return context;
}
