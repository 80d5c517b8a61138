/** Ink in and out: import from the menu or by a drop, and every export. */

import { FileDown, FileUp } from "lucide";
import type { Host } from "../host";
import { openExportDialog } from "./export";
import { acceptDrops, chooseAndImport } from "./import";
import { wordsFor } from "./words";
import "./transfer.css";

export function install(host: Host): void {
  host.addMenuEntry({
    label: () => wordsFor(host).importInk,
    icon: FileUp,
    run: () => void chooseAndImport(host),
  });
  host.addMenuEntry({
    label: () => wordsFor(host).exportNote,
    icon: FileDown,
    run: () => openExportDialog(host),
  });
  acceptDrops(host);
}
