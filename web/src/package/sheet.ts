/** Keeps one of the engine's sheets in step with a drawing, by sending what has changed. */

import { type Engine, EngineError } from "../engine/client";
import type { EngineStroke, SheetMethods, StrokeId } from "../engine/protocol";

export type Opening = Omit<Parameters<SheetMethods["open"]>[0], "sheet" | "strokes">;
type Readings = ReturnType<SheetMethods["readings"]>;

let lastSheet = 0;

export class Sheet {
  private readonly sheet = `drawing ${++lastSheet}`;
  /** What the engine holds, or null if the sheet is not open there. */
  private held: Map<StrokeId, EngineStroke> | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly stopListening: () => void;

  constructor(
    private readonly engine: Engine,
    private readonly opening: Opening,
  ) {
    this.stopListening = engine.on("restart", () => {
      this.held = null;
    });
  }

  /** A stroke whose `points` is the same array as last time counts as unchanged. */
  read(strokes: EngineStroke[], count: number): Promise<Readings> {
    const attempt = () => this.attempt(strokes, count);
    const readings = this.queue.then(attempt).catch((error) => {
      if (error instanceof EngineError && error.kind === "restarted") return attempt();
      throw error;
    });
    this.queue = readings.catch(() => {});
    return readings;
  }

  /** Lets the readings under way end first. */
  async close(): Promise<void> {
    await this.queue;
    this.stopListening();
    if (this.held) await this.engine.call("close", { sheet: this.sheet }).catch(() => {});
    this.held = null;
  }

  private async attempt(strokes: EngineStroke[], count: number): Promise<Readings> {
    const { engine, sheet, held } = this;
    const wanted = new Map(strokes.map(({ id, points }) => [id, { id, points }]));
    // The API's drawings are all text, and each of their points must end up in a prediction.
    const verdicts = [{ strokes: [...wanted.keys()], text: true }];
    this.held = null; // unknown, should a call fail
    if (held) {
      const differs = (id: StrokeId) => held.get(id)?.points !== wanted.get(id)?.points;
      const remove = [...held.keys()].filter(differs);
      const add = [...wanted.values()].filter(({ id }) => differs(id));
      if (remove.length + add.length > 0)
        await engine.call("edit", { sheet, remove, add, verdicts });
    } else {
      await engine.call("open", {
        ...this.opening,
        sheet,
        strokes: [...wanted.values()],
        verdicts,
      });
    }
    const readings = await engine.call("readings", { sheet, count });
    this.held = wanted;
    return readings;
  }
}
