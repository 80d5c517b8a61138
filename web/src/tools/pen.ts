import type { Ink } from "../document/stroke";
import type { Surface } from "../render/surface";
import type { Gesture, Sample } from "./gesture";

export type PenStyle = Pick<Ink, "tool" | "color" | "width">;

/** Records a stroke as the device gives it. A tap is a stroke of one point. */
export function drawing(
  surface: Surface,
  style: PenStyle,
  first: Sample,
  finish: (ink: Ink) => void,
): Gesture {
  const points: number[] = [];
  const times: number[] = [];
  const pressures: number[] = [];
  const ink: Ink = { ...style, points, times, started: Date.now() };
  const move = (samples: Sample[]) => {
    for (const { x, y, pressure, time } of samples) {
      points.push(x, y);
      times.push(Math.round(10 * (time - first.time)) / 10);
      pressures.push(
        pressure ? Math.round(1e4 * Math.min(1, pressure)) / 1e4 : (pressures.at(-1) ?? 0),
      );
      // A pen that senses no pressure reports 0 throughout.
      if (pressure) ink.pressures = pressures;
    }
    surface.showWet(ink);
  };
  move([first]);
  return {
    move,
    end() {
      surface.showWet(undefined);
      finish(ink);
    },
    cancel: () => surface.showWet(undefined),
  };
}
