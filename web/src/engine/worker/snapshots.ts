/**
 * The memory of Python and of the network runtime with one language loaded, kept for the next
 * visit. Both are taken before the first call, so they hold nothing of the user's.
 */

import { asStream, chunksOf } from "../buffers";
import type { SnapshotPlace } from "../messages";

/** What an Emscripten module shows of its memory. The view is renewed when the memory grows. */
export interface Heap {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
}

export interface Snapshot {
  /** What its taker needs besides the memory, in ASCII. */
  details: string;
  /** Rejects if the snapshot is damaged, and the module is then of no use. */
  restoreTo(heap: Heap): Promise<void>;
}

type Part = "python" | "networks";

const ROOM_FOR_NOTES = 400e6; // bytes of the quota that must be free
const MOST_KEPT = 4; // both parts of two languages

/** No method fails: without a snapshot the engine merely starts slowly. */
export class Snapshots {
  readonly restored = new Set<Part>();
  /** Memory points into code, and Pyodide picks some of its code by the browser. */
  private readonly version: string;

  constructor(readonly place: SnapshotPlace) {
    const text = JSON.stringify([place.build, navigator.userAgent, navigator.language]);
    this.version = checksum(new TextEncoder().encode(`${text}    `));
  }

  /** What `start` makes of the snapshot, if there is one and it succeeds. */
  async use<T>(part: Part, start: (snapshot: Snapshot) => Promise<T>): Promise<T | undefined> {
    try {
      const stored = await (await caches.open(this.place.cache)).match(this.url(part));
      if (stored?.headers.get("Version") !== this.version) return undefined;
      const details = stored.headers.get("Details") ?? "";
      const started = await start({ details, restoreTo: (heap) => restore(stored, heap) });
      this.restored.add(part);
      return started;
    } catch {
      return undefined;
    }
  }

  /** Nothing may run in the module until this has settled. */
  async keep(part: Part, take: () => { memory: Uint8Array; details: string }): Promise<void> {
    if (this.restored.has(part)) return;
    try {
      const cache = await caches.open(this.place.cache);
      const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
      if (quota - usage < ROOM_FOR_NOTES) return;
      const { memory, details } = take();
      const headers = {
        Version: this.version,
        Bytes: String(memory.length),
        Checksum: checksum(memory),
        Details: details,
      };
      await cache.put(this.url(part), new Response(asStream(memory), { headers }));
      const kept = (await cache.keys()).filter(({ url }) => url.startsWith(this.place.folder));
      for (const request of kept.slice(0, -MOST_KEPT)) await cache.delete(request);
    } catch {
      // A full disk refuses it.
    }
  }

  private url(part: Part): string {
    return `${this.place.folder}${this.place.language}/${part}`;
  }
}

async function restore({ body, headers }: Response, heap: Heap): Promise<void> {
  const length = Number(headers.get("Bytes"));
  while (heap.HEAPU8.length < length) {
    if (!heap._malloc(length - heap.HEAPU8.length)) throw new Error("there is not enough memory");
  }
  const memory = heap.HEAPU8.subarray(0, length);
  let filled = 0;
  for await (const chunk of body ? chunksOf(body) : []) {
    // Pages that are never written take no memory.
    if (differs(chunk, memory.subarray(filled))) memory.set(chunk, filled);
    filled += chunk.length;
  }
  if (checksum(memory) !== headers.get("Checksum")) throw new Error("the snapshot is damaged");
}

function differs(bytes: Uint8Array, others: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== others[at]) return true;
  return false;
}

/** FNV-1a over whole words. The browser's own digests would copy the memory first. */
function checksum({ buffer, length }: Uint8Array): string {
  const words = new Int32Array(buffer, 0, length >>> 2);
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < words.length; at++) hash = Math.imul(hash ^ words[at], 0x01000193);
  return (hash >>> 0).toString(16);
}
