/** The two places that the engine's files come from. */

import { FileCache } from "../offline/file-cache";
import { readExactly } from "./buffers";
import type { AssetSource, Catalogue } from "./catalogue";
import { EngineError } from "./errors";

export function pageCatalogue(): Catalogue {
  return JSON.parse(embeddedText("inklattice-catalogue"));
}

/** The source that the build gave this page. */
export function pageSource(): AssetSource {
  const catalogue = pageCatalogue();
  if (isSingleFile()) return embeddedSource(catalogue);
  const source = hostedSource(new URL(".", document.baseURI), async () => catalogue);
  return { ...source, keep: (group) => source.keep(group).then(tellServiceWorkers) };
}

/** A newer build may be taking over, and must then fetch its own copy of what is in use. */
function tellServiceWorkers(): void {
  navigator.serviceWorker?.getRegistration().then(
    (found) => (found?.installing ?? found?.waiting ?? found?.active)?.postMessage("used"),
    () => {},
  );
}

export function isSingleFile(): boolean {
  return document.getElementById("inklattice-worker") !== null;
}

export function hostedSource(base: URL, catalogue: () => Promise<Catalogue>): AssetSource {
  const cache = new FileCache(base);
  return {
    catalogue,
    read: (asset, advance, signal) => cache.read(asset, advance, signal),
    has: async (asset) => (await cache.match(asset.url)) !== undefined,
    keep: (group) => cache.markUsed(group),
    snapshots: {
      async place(language) {
        const build = JSON.stringify(await catalogue());
        return { cache: cache.name, folder: cache.snapshotFolder, language, build };
      },
      forget: () => cache.deleteSnapshots(),
    },
    async spawn() {
      const url = new URL((await catalogue()).worker, base);
      if (url.origin === location.origin) return new Worker(url, { type: "module" });
      // A worker's own script must be of the page's origin, but it may import from another.
      const stub = new Blob([`import ${JSON.stringify(url)};`], { type: "text/javascript" });
      return new Worker(URL.createObjectURL(stub), { type: "module" });
    },
  };
}

// From file:// Chromium refuses a blob: worker, and a data: URL holds too little for ours. So a
// small data: worker imports the real one, and holds back the orders that come meanwhile.
const LOADER = `onmessage = async ({ data }) => {
  const early = [];
  onmessage = (event) => early.push(event);
  await import("data:text/javascript;base64," + data).catch(reportError);
  early.forEach(onmessage);
};`;

function embeddedSource(catalogue: Catalogue): AssetSource {
  return {
    catalogue: async () => catalogue,
    async read(asset, advance) {
      const packed = embeddedParts(asset.url).pipeThrough(new DecompressionStream("gzip"));
      const content = await readExactly(packed, asset.bytes, advance).catch(() => null);
      if (!content) throw new EngineError("load", `${asset.url} is damaged inside this page`);
      return content;
    },
    has: async () => true,
    keep: async () => {},
    async spawn() {
      const url = `data:text/javascript,${encodeURIComponent(LOADER)}`;
      const worker = new Worker(url, { type: "module" });
      worker.postMessage(embeddedText("inklattice-worker"));
      return worker;
    },
  };
}

/** Decodes one part a task, so that the pen never waits for a whole file. */
function embeddedParts(url: string): ReadableStream<BufferSource> {
  const parts = [...document.querySelectorAll(`script[data-file="${url}"]`)];
  return new ReadableStream({
    async pull(controller) {
      const part = parts.shift();
      if (!part) return controller.close();
      await new Promise((resolve) => setTimeout(resolve));
      const text = atob(part.textContent ?? "");
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      controller.enqueue(bytes);
    },
  });
}

function embeddedText(id: string): string {
  const text = document.getElementById(id)?.textContent;
  if (!text) throw new EngineError("load", `this page lacks its ${id}; build it with build.py`);
  return text;
}
