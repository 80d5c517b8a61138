/** Web Storage as JSON. It may be forbidden or full, and the notebook must work all the same. */

const PREFIX = "inklattice.";

export class JsonStorage {
  constructor(private readonly area: "localStorage" | "sessionStorage") {}

  get(key: string): unknown {
    return this.attempt((storage) => JSON.parse(storage.getItem(PREFIX + key) ?? ""));
  }

  /** Tells whether the value was stored. */
  set(key: string, value: unknown): boolean {
    const stored = this.attempt((storage) => {
      storage.setItem(PREFIX + key, JSON.stringify(value));
      return true;
    });
    return stored ?? false;
  }

  remove(key: string): void {
    this.attempt((storage) => storage.removeItem(PREFIX + key));
  }

  keysStartingWith(start: string): string[] {
    return (this.attempt(Object.keys) ?? [])
      .filter((key) => key.startsWith(PREFIX + start))
      .map((key) => key.slice(PREFIX.length));
  }

  private attempt<T>(action: (storage: Storage) => T): T | undefined {
    try {
      return action(window[this.area]);
    } catch {
      return undefined;
    }
  }
}

export const onDevice = new JsonStorage("localStorage");
export const inTab = new JsonStorage("sessionStorage");
