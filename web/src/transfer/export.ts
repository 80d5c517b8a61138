/** The export dialog. Pictures and plain text are made here, so they work without the engine. */

import { strokesOfLine } from "../document/text";
import { describe } from "../engine/errors";
import type { Host, NoteContent } from "../host";
import { element, openDialog } from "../interface/dom";
import { download } from "../interface/files";
import { separatorOf } from "../languages";
import { safeFileName } from "./file-name";
import { pngOf, svgOf } from "./pictures";

const MEDIA_TYPES = {
  pdf: "application/pdf",
  txt: "text/plain;charset=utf-8",
  md: "text/markdown;charset=utf-8",
  png: "image/png",
  svg: "image/svg+xml",
  inkml: "application/inkml+xml",
};

type Kind = keyof typeof MEDIA_TYPES;

export function openExportDialog(host: Host): void {
  const strings = host.strings().transfer;
  const choices = (Object.keys(MEDIA_TYPES) as Kind[]).map((kind) => {
    const [name, purpose] = strings.kinds[kind];
    const choice = element(
      "button",
      { type: "button", class: "export-choice", "data-kind": kind },
      element("strong", {}, name),
      element("span", { class: "hint" }, purpose),
    );
    choice.addEventListener("click", () => {
      dialog.close();
      void exportNote(host, kind);
    });
    return choice;
  });
  const dialog = openDialog({
    title: strings.exportTitle,
    closeLabel: host.strings().close,
    body: [element("div", { class: "export-choices" }, ...choices)],
  });
}

async function exportNote(host: Host, kind: Kind): Promise<void> {
  const strings = host.strings().transfer;
  const done = host.notify({ text: strings.exporting, sticky: true });
  const isText = kind === "txt" || kind === "md";
  try {
    const note = kind === "png" || kind === "svg" ? host.note() : await host.finishedNote();
    if (note.strokes.length === 0) host.notify({ text: strings.noInk });
    else if (isText && !textOf(note)) host.notify({ text: strings.noText });
    else {
      const content = new Blob([await contentOf(host, note, kind)], { type: MEDIA_TYPES[kind] });
      download(safeFileName(note.title, kind), content);
      if (kind !== "png" && kind !== "svg" && hasUnreadInk(host, note)) {
        host.notify({ text: strings.partlyRead, sticky: true });
      }
    }
  } catch (error) {
    const otherWay = host.engine.status.state === "failed" ? ` ${strings.withoutEngine}` : "";
    host.notify({ text: strings.notExported(describe(error)) + otherWay, kind: "error" });
  } finally {
    done();
  }
}

async function contentOf(host: Host, note: NoteContent, kind: Kind): Promise<BlobPart> {
  const text = textOf(note);
  if (kind === "txt") return `${text}\n`;
  if (kind === "svg") return svgOf(note.strokes, note.title, text);
  if (kind === "png") return pngOf(note.strokes);
  const { language, strokes, lines, blocks } = note;
  // A heading that merely repeats the first line is left out.
  const title = kind === "md" && text.startsWith(note.title.replace(/…$/, "")) ? "" : note.title;
  const params = {
    kind,
    title,
    language,
    lines,
    ...(kind === "md" ? { strokes: [], blocks, separator: separatorOf(language) } : { strokes }),
  };
  return host.engine.invoke<Uint8Array<ArrayBuffer>>("files.write", params);
}

function textOf(note: NoteContent): string {
  const lines = note.lines.map((line) => line.text);
  return lines.filter((line) => line.trim()).join("\n");
}

function hasUnreadInk(host: Host, note: NoteContent): boolean {
  if (host.engine.status.state !== "failed") return false;
  const read = new Set([
    ...note.lines.flatMap(strokesOfLine),
    ...note.blocks.flatMap((block) => block.marks),
  ]);
  return note.strokes.some((stroke) => stroke.tool === "pen" && !read.has(stroke.id));
}
