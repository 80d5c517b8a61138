import type { StrokeId } from "../../engine/protocol";
import type { App } from "../app";
import { copyText } from "../files";

/** Copies the whole note's text, or that of some strokes. */
export async function copyNoteText(app: App, strokes?: ReadonlySet<StrokeId>): Promise<void> {
  const { text, reader, engine } = app.session;
  // Safari allows copying only straight after the tap, so wait only when there is need.
  if (!text.settled && engine.status.state === "ready") await reader?.finish();
  const content = text.toString(strokes);
  const { strings, notices } = app;
  if (!content) notices.show({ key: "copy", text: strings.nothingToCopy });
  else if (await copyText(content)) notices.show({ key: "copy", text: strings.copied });
  else notices.show({ key: "copy", text: strings.copyFailed, kind: "error" });
}
