/** One worker's life: its answers matched to their orders, and its death noticed. */

import { EngineError } from "./errors";
import type { Job, Order, Report } from "./messages";

// A killed worker sends no event, so without Web Locks only its silence tells. Seconds are
// counted in ticks, which stop while the tab is frozen.
const SECONDS_TO_ACKNOWLEDGE = 15;
const SECONDS_OF_SILENT_WORK = 180;

interface Waiting {
  resolve(value: unknown): void;
  reject(error: EngineError): void;
}

export class Connection {
  private readonly waiting = new Map<number, Waiting>();
  private readonly watchdog = setInterval(() => this.tick(), 1000);
  private lastId = 0;
  private patience = SECONDS_OF_SILENT_WORK;
  private hasSpoken = false;
  private end: EngineError | null = null;

  constructor(
    private readonly worker: Worker,
    private readonly onDeath: (cause: string) => void,
  ) {
    worker.onmessage = (event: MessageEvent<Report>) => this.receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.die(event.message || "its script (worker.js) could not be loaded");
    };
  }

  send(job: Job, transfer: ArrayBuffer[] = []): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.end) throw this.end;
      if (this.hasSpoken && this.waiting.size === 0) this.patience = SECONDS_TO_ACKNOWLEDGE;
      const order: Order = { id: ++this.lastId, job };
      this.worker.postMessage(order, transfer);
      this.waiting.set(order.id, { resolve, reject });
    });
  }

  /** Stops the worker. Every order, waiting or later, is rejected with `reason`. */
  close(reason: EngineError): void {
    this.end ??= reason;
    clearInterval(this.watchdog);
    this.worker.terminate();
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private receive(report: Report): void {
    this.hasSpoken = true;
    this.patience = SECONDS_OF_SILENT_WORK;
    if (report.type === "crashed") {
      this.die(report.message);
    } else if (report.type === "lock") {
      navigator.locks.request(report.name, () => this.die("it was stopped")).catch(() => {});
    } else if (report.type !== "alive") {
      const waiting = this.waiting.get(report.id);
      this.waiting.delete(report.id);
      if (report.type === "result") waiting?.resolve(report.value);
      else waiting?.reject(new EngineError(report.kind, report.message));
    }
  }

  private tick(): void {
    if (this.waiting.size > 0 && --this.patience <= 0) this.die("it does not answer");
  }

  private die(cause: string): void {
    if (this.end) return;
    const message = `The recogniser stopped: ${cause}`;
    this.close(new EngineError(this.hasSpoken ? "restarted" : "load", message));
    if (this.hasSpoken) this.onDeath(message);
  }
}
