/** How many tabs can be opened before a tab number comes round again. */
export const TAB_NUMBERS = 1024;

/**
 * Gives ids for strokes and edits: milliseconds since 1970 × 1024 + the tab's number.
 * They rise past every id the tab has seen, even if the device's clock is set back.
 */
export class IdClock {
  private lastTick = 0;
  /** Random until the database has dealt this tab a number of its own. */
  tabNumber = Math.floor(Math.random() * TAB_NUMBERS);

  next(): number {
    this.lastTick = Math.max(this.lastTick + 1, Date.now());
    return this.lastTick * TAB_NUMBERS + this.tabNumber;
  }

  observe(id: number): void {
    this.lastTick = Math.max(this.lastTick, Math.floor(id / TAB_NUMBERS));
  }
}

/** `crypto.randomUUID` is missing over plain HTTP. */
export function newNoteId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
