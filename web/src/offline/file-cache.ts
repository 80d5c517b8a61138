/** The downloaded files of one site. The page and the service worker both fill it. */

import { asStream, readExactly } from "../engine/buffers";
import type { Asset } from "../engine/catalogue";
import { describe, EngineError, Unreachable } from "../engine/errors";

export class FileCache {
  /** Sites on one origin share Cache Storage, so each names its cache after its folder. */
  readonly name: string;

  constructor(readonly base: URL) {
    this.name = `inklattice files ${base.pathname}`;
  }

  /** The file from the cache, or else from the network, checked and then cached. */
  async read(
    asset: Asset,
    advance: (bytes: number) => void = () => {},
    signal: AbortSignal | null = null,
  ): Promise<ArrayBuffer> {
    const url = new URL(asset.url, this.base);
    const cached = await this.attempt(async (cache) => {
      const body = (await cache.match(url))?.body;
      return body && readExactly(body, asset.bytes, () => {});
    });
    if (cached) {
      advance(asset.bytes);
      return cached;
    }
    // A damaged copy may sit in the HTTP cache, so a second try goes past it.
    const { content, type } = await download(url, asset, { signal }, advance).catch(() =>
      download(url, asset, { signal, cache: "reload" }, () => {}),
    );
    const headers = { "Content-Type": type };
    const response = new Response(asStream(new Uint8Array(content)), { headers });
    await this.attempt((cache) => cache.put(url, response));
    return content;
  }

  /** Makes sure that the file is cached, or fails. */
  async store(
    asset: Asset,
    advance?: (bytes: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    if (await this.match(asset.url)) return;
    await this.read(asset, advance, signal);
    if (!(await this.match(asset.url))) throw new Error(`${asset.url}: no room to keep it`);
  }

  match(url: string): Promise<Response | undefined> {
    return this.attempt((cache) => cache.match(new URL(url, this.base)));
  }

  async markUsed(group: string): Promise<void> {
    await this.attempt((cache) => cache.put(this.marker(group), new Response("")));
  }

  markUnused(group: string): Promise<void> {
    return this.delete(this.marker(group).href);
  }

  async delete(url: string): Promise<void> {
    await this.attempt((cache) => cache.delete(new URL(url, this.base)));
  }

  /** The address under which the worker keeps snapshots: a folder for each language. */
  get snapshotFolder(): string {
    return new URL("snapshots/", this.base).href;
  }

  async deleteSnapshots(language?: string): Promise<void> {
    const folder = this.snapshotFolder + (language ? `${language}/` : "");
    await this.attempt(async (cache) => {
      for (const { url } of await cache.keys()) if (url.startsWith(folder)) await cache.delete(url);
    });
  }

  async isUsed(group: string): Promise<boolean> {
    return (await this.match(this.marker(group).href)) !== undefined;
  }

  /** Deletes all but this build's files and the last one's, whose pages may still be open. */
  async switchTo(assets: Asset[]): Promise<void> {
    const current = assets.map((asset) => new URL(asset.url, this.base).href);
    const record = this.marker("build");
    await this.attempt(async (cache) => {
      const last: string[] = (await (await cache.match(record))?.json()) ?? [];
      await cache.put(record, new Response(JSON.stringify(current)));
      const wanted = new Set([...current, ...last]);
      for (const { url } of await cache.keys()) {
        if (!wanted.has(url) && !url.startsWith(this.marker("").href)) await cache.delete(url);
      }
    });
  }

  private marker(group: string): URL {
    return new URL(`used/${group}`, this.base);
  }

  /** Plain HTTP has no Cache Storage, and a full disk refuses it. Reading works without. */
  private async attempt<T>(action: (cache: Cache) => Promise<T>): Promise<T | undefined> {
    try {
      return await action(await caches.open(this.name));
    } catch {
      return undefined;
    }
  }
}

async function download(
  url: URL,
  asset: Asset,
  options: RequestInit,
  advance: (bytes: number) => void,
): Promise<{ content: ArrayBuffer; type: string }> {
  try {
    const response = await fetch(url, options);
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    const type = response.headers.get("Content-Type") ?? "application/octet-stream";
    const content = await readExactly(response.body, asset.bytes, advance);
    if (content && (await hasChecksum(content, asset.sha256))) return { content, type };
    throw new Error(
      type.startsWith("text/html")
        ? "the server sent a web page in its place"
        : "it is damaged or cut off",
    );
  } catch (error) {
    if (error instanceof TypeError) throw new Unreachable(asset.url);
    throw new EngineError("load", `${asset.url} could not be loaded: ${describe(error)}`);
  }
}

async function hasChecksum(content: ArrayBuffer, sha256: string): Promise<boolean> {
  // Plain HTTP has no crypto.subtle; there the length has to do.
  if (!crypto.subtle) return true;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === sha256;
}
