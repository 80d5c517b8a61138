import { LINE_HEIGHT, shifted } from "../../document/stroke";
import type { Language } from "../../engine/protocol";
import en from "../../samples/en.json";
import ja from "../../samples/ja.json";
import zh from "../../samples/zh.json";
import type { App } from "../app";

/** Units in page units, each starting at x = 0 on the baseline y = 0. */
interface SampleInk {
  source: string;
  terms: string;
  units: { advance: number; strokes: number[][] }[];
}

export const SAMPLES: Record<Language, SampleInk> = { en, ja, zh };
const MARGIN = 24;
const POINTS_PER_SECOND = 220;

/** Gives a function that writes the sample on a blank note, as a pen would. */
export function samplePlayer(app: App): () => void {
  const { session, surface } = app;
  let performances = 0;
  for (const signal of [session.opened, app.pointers.pressed]) {
    signal.listen(() => {
      performances++;
      surface.showWet(undefined);
      session.setPenDown(false);
    });
  }

  const play = async () => {
    const { language, strokes } = session.note.content;
    if (strokes.size > 0) session.create(language);
    const mine = ++performances;
    const sample = SAMPLES[language];
    const animated = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const nib = app.toolbox.nib("pen");
    surface.viewport.moveTo(0, 0, 1);
    app.notices.show({ text: app.strings.sampleSource(sample.source) });
    session.setPenDown(true);
    for (const points of wrapped(sample, surface.viewport.width)) {
      const start = performance.now();
      for (let count = 1; animated && 2 * count < points.length; ) {
        surface.showWet({ ...nib, points: points.slice(0, 2 * count) });
        await new Promise(requestAnimationFrame);
        if (mine !== performances) return;
        count = Math.ceil(((performance.now() - start) * POINTS_PER_SECOND) / 1000);
      }
      surface.showWet(undefined);
      session.insert({ strokes: [{ points }] }, nib);
    }
    session.setPenDown(false);
  };
  return () => void play();
}

function wrapped(sample: SampleInk, width: number): number[][] {
  let [x, baseline] = [MARGIN, LINE_HEIGHT];
  return sample.units.flatMap(({ advance, strokes }) => {
    if (x > MARGIN && x + advance > width) [x, baseline] = [MARGIN, baseline + LINE_HEIGHT];
    const placed = strokes.map((points) => shifted({ points }, x, baseline).points);
    x += advance;
    return placed;
  });
}
