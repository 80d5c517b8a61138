import { LINE_HEIGHT, shifted } from "../../document/stroke";
import type { App } from "../app";

/** A language's `sample.json`. Units in page units, each starting at x = 0 on the baseline y = 0. */
interface SampleInk {
  source: string;
  units: { advance: number; strokes: number[][] }[];
}

const MARGIN = 24;
const POINTS_PER_SECOND = 220;

/** Gives a function that writes the sample on a blank note, as a pen would. */
export function samplePlayer(app: App): () => void {
  const { session, surface } = app;
  let playbacks = 0;
  for (const signal of [session.opened, app.pointers.pressed]) {
    signal.listen(() => {
      playbacks++;
      surface.showWet(undefined);
      session.setPenDown(false);
    });
  }

  const play = async () => {
    const { language, strokes } = session.note.content;
    if (strokes.size > 0) session.create(language);
    const mine = ++playbacks;
    const file = await session.engine.modelFile(language, "sample.json");
    if (mine !== playbacks) return;
    const sample: SampleInk = JSON.parse(new TextDecoder().decode(file));
    const animated = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const style = app.toolbox.penStyle("pen");
    surface.viewport.moveTo(0, 0, 1);
    app.notices.show({ text: app.strings.sampleSource(sample.source) });
    session.setPenDown(true);
    for (const points of wrapped(sample, surface.viewport.width)) {
      const start = performance.now();
      for (let count = 1; animated && 2 * count < points.length; ) {
        surface.showWet({ ...style, points: points.slice(0, 2 * count) });
        await new Promise(requestAnimationFrame);
        if (mine !== playbacks) return;
        count = Math.ceil(((performance.now() - start) * POINTS_PER_SECOND) / 1000);
      }
      surface.showWet(undefined);
      session.insert({ strokes: [{ points }] }, style);
    }
    session.setPenDown(false);
  };
  return () => void app.attempt(play());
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
