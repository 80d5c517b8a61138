/** Ink in and out: import from the menu or by a drop, and every export. */

import { FileDown, FileUp } from "lucide";
import type { Host } from "../host";
import { openExportDialog } from "./export";
import { acceptDrops, chooseAndImport } from "./import";
import "./transfer.css";

export function install(host: Host): void {
  host.addMenuEntry({
    label: () => host.strings().transfer.importInk,
    icon: FileUp,
    run: () => void chooseAndImport(host),
  });
  host.addMenuEntry({
    label: () => host.strings().transfer.exportNote,
    icon: FileDown,
    run: () => openExportDialog(host),
  });
  acceptDrops(host);
}
