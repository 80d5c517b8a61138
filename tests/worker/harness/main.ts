/** A page with the engine and no notebook. It loads nothing until `engine` is called. */

import { Engine } from "../../../web/src/engine/client";
import { keepOffline } from "../../../web/src/offline/register";

const engine = new Engine();
const events: unknown[] = [];
engine.on("status", (status) => {
  events.push(status.state === "loading" ? status.progress : status.state);
  document.documentElement.dataset.engine = status.state;
});
engine.on("restart", () => events.push("restart"));
Object.assign(window, { engine, events, keepOffline });
