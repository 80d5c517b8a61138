/** The pad on which characters are written on top of each other. */

import { Layers2 } from "lucide";
import type { Host } from "../host";
import { hasGroup } from "../languages";
import { Pad } from "./pad";
import "./pad.css";

const OPEN = "pad.open";
const OFFERED = "pad.offered";
const OFFER_AFTER_EDITS = 25;

export function install(host: Host): void {
  const pad = new Pad(host);
  const strings = () => host.strings().pad;
  const setOpen = (open: boolean) => {
    pad.setOpen(open);
    toggle.setAttribute("aria-pressed", String(open));
  };
  const choose = (open: boolean) => {
    host.settings.set(OPEN, open);
    host.settings.set(OFFERED, true);
    setOpen(open);
  };
  const toggle = host.addToolbarButton({
    label: () => strings().pad,
    icon: Layers2,
    run: () => choose(!pad.isOpen),
  });
  host.addBottomPanel(pad.panel.element);
  setOpen(host.settings.get(OPEN) === true);
  // A language may come without a model for the pad.
  host.on("note", () => {
    const lacking = !hasGroup(host.note().language, "pad");
    if (lacking === toggle.hidden) return;
    toggle.hidden = lacking;
    setOpen(!lacking && host.settings.get(OPEN) === true);
  });

  // Few people find overlapped writing by themselves, so a phone offers it once.
  let edits = 0;
  host.on("ink", () => {
    const isPhone = matchMedia("(max-width: 600px) and (pointer: coarse)").matches;
    if (++edits !== OFFER_AFTER_EDITS || !isPhone || host.settings.get(OFFERED)) return;
    if (toggle.hidden) return;
    host.settings.set(OFFERED, true);
    host.notify({
      text: strings().offer,
      action: { label: strings().tryIt, run: () => choose(true) },
    });
  });
}
