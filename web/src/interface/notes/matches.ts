import { ChevronDown, ChevronUp, X } from "lucide";
import { boxOfStrokes } from "../../document/stroke";
import type { StrokeId } from "../../engine/protocol";
import { type Hit, strokesOfHit } from "../../recognition/note-search";
import { matcher } from "../../recognition/search";
import type { App } from "../app";
import { element } from "../dom";
import type { Transcript } from "../text/transcript";

const FOUND_COLOR = "#ffb300";

/** Gives a function that lights a query's matches in the open note, with a bar to step through them. */
export function addMatchBar(
  app: App,
  transcript: Transcript,
): (query: string, first?: Hit) => void {
  const { session, surface } = app;
  let matches: StrokeId[][] = [];
  let current = 0;
  // A match that wraps is lit line by line.
  const byLine = (strokes: StrokeId[]) =>
    [...session.text.linesHolding(strokes)].map((line) =>
      strokes.filter((id) => session.text.linesHolding([id]).has(line)),
    );
  const boxes = (groups: StrokeId[][]) => () =>
    groups
      .flatMap(byLine)
      .flatMap((strokes) => boxOfStrokes(session.note.strokesOf(strokes)) ?? []);
  const counter = element("span", { role: "status" });
  const show = (found: StrokeId[][], position: number) => {
    matches = found;
    current = (position + found.length) % (found.length || 1);
    const strokes = found[current];
    bar.hidden = !strokes;
    counter.textContent = `${current + 1} / ${found.length}`;
    transcript.glow("found", found.flat());
    surface.light("found", FOUND_COLOR, strokes && boxes([...found, strokes]));
    if (!strokes) return;
    for (const box of boxes([strokes])()) surface.viewport.reveal(box);
    transcript.wordHolding(strokes[0] as StrokeId)?.scrollIntoView({ block: "nearest" });
  };
  const clear = () => show([], 0);
  const bar = element(
    "div",
    { class: "floating-bar match-bar", role: "group", hidden: true },
    counter,
    app.iconButton(
      (strings) => strings.previousMatch,
      ChevronUp,
      () => show(matches, current - 1),
    ),
    app.iconButton(
      (strings) => strings.nextMatch,
      ChevronDown,
      () => show(matches, current + 1),
    ),
    app.iconButton((strings) => strings.close, X, clear),
  );
  app.paper.append(bar);
  app.locale.bind((strings) => bar.setAttribute("aria-label", strings.search));
  session.opened.listen(clear);
  app.pointers.pressed.listen(() => matches.length > 0 && clear());

  return (query, first) => {
    const match = matcher(query, session.note.content.language);
    const found = session.text
      .passages()
      .flatMap((units) => match(units).map((m) => strokesOfHit({ ...m, units })));
    const wanted = first && strokesOfHit(first)[0];
    show(
      found,
      Math.max(
        0,
        found.findIndex((strokes) => strokes[0] === wanted),
      ),
    );
  };
}
