/**
 * Serves one build from the cache. Every file but the page has its checksum in its name, so builds
 * cannot mix, and a new build takes over only once it has all that the old one had in use.
 */

import type { Asset, Catalogue } from "../engine/catalogue";
import { FileCache } from "./file-cache";

/** `inklattice/hosting/site.py` puts this before the script. */
declare const BUILD: {
  /** The files whose names stay the same. They travel here, and so change with the build. */
  documents: Record<string, { type: string; text: string }>;
  shell: Asset[];
  groups: Catalogue["groups"];
};

// TypeScript cannot load its worker and window types together; this is the part in use.
interface LastingEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Response | Promise<Response>): void;
}
declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: LastingEvent) => void): void;
};

const base = new URL(self.registration.scope);
const cache = new FileCache(base);

self.addEventListener("install", (event) => {
  event.waitUntil(
    Promise.all(BUILD.shell.map((asset) => cache.store(asset)))
      .then(storeUsedGroups)
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener("activate", (event) => {
  const assets = [...BUILD.shell, ...Object.values(BUILD.groups).flatMap(Object.values)];
  event.waitUntil(cache.switchTo(assets).then(() => self.clients.claim()));
});

// A page of an older build has just used a group for the first time.
self.addEventListener("message", (event) => event.waitUntil(storeUsedGroups().catch(() => {})));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  const url = origin + pathname;
  if (request.method !== "GET" || !url.startsWith(base.href)) return;
  const name = url.slice(base.href.length) || "index.html";
  if (Object.hasOwn(BUILD.documents, name)) {
    const { type, text } = BUILD.documents[name];
    event.respondWith(new Response(text, { headers: { "Content-Type": type } }));
  } else if (name.startsWith("assets/") && request.destination !== "") {
    // What the page fetches itself, it has already looked for in the cache.
    event.respondWith(cache.match(name).then((cached) => cached ?? fetch(request)));
  }
});

async function storeUsedGroups(): Promise<void> {
  for (const [group, assets] of Object.entries(BUILD.groups)) {
    // The pad and the sample are small, and should work the first time that they are used offline.
    if (await cache.isUsed(group.replace(/(pad|sample)$/, "core"))) {
      await Promise.all(Object.values(assets).map((asset) => cache.store(asset)));
    }
  }
}
