import type { Point } from "../geometry/box";
import type { Sample } from "./gesture";

/** Turns one pointer's events into samples, each of them once. */
export class Sampler {
  /** The samples that share the latest time stamp; coarse clocks give several the same one. */
  private latest: Sample[] = [];

  constructor(private readonly toPage: (event: PointerEvent) => Point) {}

  take(event: PointerEvent): Sample[] {
    // Coalesced events are missing over plain HTTP and in old Safari, and may come empty.
    const coalesced = event.type === "pointermove" ? (event.getCoalescedEvents?.() ?? []) : [];
    const samples: Sample[] = [];
    for (const each of coalesced.length > 0 ? coalesced : [event]) {
      const sample = {
        ...this.toPage(each),
        pressure: event.pointerType === "pen" ? each.pressure : undefined,
        time: each.timeStamp || event.timeStamp,
      };
      if (Number.isFinite(sample.x + sample.y) && this.isNew(sample)) samples.push(sample);
    }
    return samples;
  }

  /** Safari hands over earlier samples again. */
  private isNew(sample: Sample): boolean {
    const last = this.latest.at(-1);
    if (last && sample.time < last.time) return false;
    const earlier = sample.time === last?.time ? this.latest : this.latest.slice(-1);
    if (earlier.some(({ x, y }) => x === sample.x && y === sample.y)) return false;
    this.latest = sample.time === last?.time ? [...earlier.slice(-15), sample] : [sample];
    return true;
  }
}
