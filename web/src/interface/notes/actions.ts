/** Renaming and deleting, for the open note and for those in the list. */

import { onDevice } from "../../storage/local";
import type { App } from "../app";
import { button, element } from "../dom";

export function askForTitle(app: App, note: string, title: string, placeholder: string): void {
  const { strings, session } = app;
  const field = element("input", {
    class: "field",
    placeholder,
    maxlength: 200,
    autocomplete: "off",
    "aria-label": strings.title,
  });
  field.value = title;
  const form = element(
    "form",
    { class: "stack" },
    field,
    element("p", { class: "hint" }, strings.titleHint),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    const typed = field.value.trim();
    if (typed !== title) void app.attempt(session.describe(note, { title: typed }));
  });
  const dialog = app.dialog({
    title: strings.rename,
    body: [form],
    actions: [
      button(strings.cancel, () => dialog.close()),
      button(strings.save, () => form.requestSubmit(), { kind: "primary" }),
    ],
  });
  field.focus();
  field.select();
}

export async function deleteNote(app: App, note: string, title: string): Promise<void> {
  const { session, strings } = app;
  const wasOpen = note === session.note.id;
  const bringBack = async () => {
    await session.describe(note, { deleted: false });
    if (wasOpen) await session.open(note);
  };
  await session.describe(note, { deleted: true });
  const action = { label: strings.undo, run: () => void app.attempt(bringBack()) };
  app.notices.show({ key: "deleted", text: strings.deleted(title), action });
}

export function askToPurge(app: App, note: string, title: string): void {
  const { strings, session } = app;
  const purge = async () => {
    dialog.close();
    await session.library.journal.purge(note);
    onDevice.remove(`view.${note}`);
    app.notices.dismiss("deleted");
    session.library.changed.emit();
  };
  const dialog = app.dialog({
    title: strings.purge,
    body: [element("p", {}, strings.purgeQuestion(title))],
    actions: [
      button(strings.cancel, () => dialog.close()),
      button(strings.purge, () => void app.attempt(purge()), { kind: "danger" }),
    ],
  });
}
