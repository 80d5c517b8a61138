/** Folds the downloads and start-ups that are under way into one status. */

import { EngineError } from "./errors";

export type EngineStatus =
  | { state: "loading"; progress: number } // from 0 to 1
  | { state: "ready" }
  | { state: "failed"; error: EngineError };

// Starting Python takes the rest of the bar.
const DOWNLOAD_PERCENT = 90;

export class Loading {
  status: EngineStatus = { state: "loading", progress: 0 };
  /** Why reading is impossible. It stands until `forgive`. */
  failure: EngineError | null = null;
  private round = { tasks: 0, bytes: 0, expectedBytes: 0 };

  constructor(private readonly onChange: (status: EngineStatus) => void) {}

  /**
   * The status is `loading` until every tracked task has ended. Only an essential one makes it
   * `failed`: lines are read without the pad or pictures, whose failure is their caller's to show.
   */
  async track<T>(task: () => Promise<T>, essential = false): Promise<T> {
    const { round } = this;
    if (round.tasks++ === 0) round.bytes = round.expectedBytes = 0;
    // Not at once: a listener that calls the engine must find the caller's state in place.
    queueMicrotask(() => this.showProgress());
    try {
      return await task();
    } catch (thrown) {
      const error = EngineError.from(thrown, "load");
      if (essential && round === this.round && !this.failure) this.fail(error);
      throw error;
    } finally {
      if (--round.tasks === 0 && round === this.round && !this.failure) {
        this.show({ state: "ready" });
      }
    }
  }

  /** Returns the function to tell of bytes as they arrive. */
  expect(bytes: number): (arrived: number) => void {
    const { round } = this;
    round.expectedBytes += bytes;
    return (arrived) => {
      round.bytes += arrived;
      this.showProgress();
    };
  }

  fail(error: EngineError): void {
    this.failure = error;
    this.show({ state: "failed", error });
  }

  forgive(): void {
    this.failure = null;
  }

  /** The tasks under way belong to a worker that is gone. */
  abandon(): void {
    this.round = { tasks: 0, bytes: 0, expectedBytes: 0 };
  }

  private showProgress(): void {
    const { tasks, bytes, expectedBytes } = this.round;
    if (tasks === 0 || this.failure) return;
    const progress = Math.floor(DOWNLOAD_PERCENT * Math.min(1, bytes / (expectedBytes || 1))) / 100;
    if (this.status.state !== "loading" || progress > this.status.progress) {
      this.show({ state: "loading", progress });
    }
  }

  private show(status: EngineStatus): void {
    this.status = status;
    this.onChange(status);
  }
}
