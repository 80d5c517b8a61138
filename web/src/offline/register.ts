/** Turns on offline use. */

import { isSingleFile } from "../engine/sources";

const HOUR = 3_600_000;

/**
 * Installs the service worker, where the browser has one. `onUpdate` is called once a newer build
 * is wholly downloaded. The next load runs it; this page is never reloaded under the writer's pen.
 */
export function keepOffline(onUpdate: () => void = () => {}): void {
  if (isSingleFile() || !("serviceWorker" in navigator)) return;
  const workers = navigator.serviceWorker;
  let controlled = workers.controller !== null;
  workers.addEventListener("controllerchange", () => {
    if (controlled) onUpdate();
    controlled = true;
  });
  workers.register("service-worker.js").then(
    // An installed app may stay open for weeks.
    (registration) => setInterval(() => registration.update().catch(() => {}), HOUR),
    (error) => console.warn("The notebook will not work offline:", error),
  );
}
