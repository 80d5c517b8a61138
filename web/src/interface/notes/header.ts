import { EllipsisVertical, NotebookText, Pencil, Plus, Search, Trash2 } from "lucide";
import { tagOf } from "../../languages";
import type { App } from "../app";
import { element } from "../dom";
import { saveIndicator } from "../general/storage";
import { askForTitle, deleteNote } from "./actions";

export function addHeader(app: App, openNotes: (searching: boolean) => void): void {
  const { session, notices } = app;
  const rename = () =>
    askForTitle(app, session.note.id, session.note.content.title, session.text.firstLine());
  const remove = () => {
    if (session.note.editCount > 0)
      void app.attempt(deleteNote(app, session.note.id, app.noteTitle));
  };
  const title = element("button", { type: "button", class: "title" });
  title.addEventListener("click", rename);
  const menu: HTMLElement = app.iconButton(
    (strings) => strings.menu,
    EllipsisVertical,
    () => app.menu.open(app.strings.menu, menu),
  );
  app.header.append(
    app.iconButton(
      (strings) => strings.notes,
      NotebookText,
      () => openNotes(false),
    ),
    element("h1", {}, title),
    saveIndicator(app),
    app.iconButton(
      (strings) => strings.search,
      Search,
      () => openNotes(true),
    ),
    menu,
  );
  app.menu.note.push(
    { label: () => app.strings.newNote, icon: Plus, run: () => session.create() },
    { label: () => app.strings.rename, icon: Pencil, run: rename },
    { label: () => app.strings.delete, icon: Trash2, run: remove },
  );

  const showTitle = () => {
    const text = app.noteTitle;
    if (title.textContent === text) return;
    const untitled = text === app.strings.untitled;
    title.textContent = text;
    title.title = app.strings.rename;
    title.lang = untitled ? app.locale.tag : tagOf(session.note.content.language);
    document.title = untitled ? "inklattice" : `${text} – inklattice`;
  };
  app.locale.bind(showTitle);
  session.opened.listen(showTitle);
  // A title that changed with every stroke would distract, above all in lazy mode.
  session.textChanged.listen(() => session.text.settled && showTitle());
  session.library.changed.listen(showTitle);
  session.edited.listen(() => session.note.content.title && showTitle());
  session.refused.listen((refusal) => {
    const { strings } = app;
    const text = "fault" in refusal ? strings[refusal.fault] : strings.troubles[refusal.trouble];
    notices.show({ kind: "error", text, key: "fault" in refusal ? "fault" : "trouble" });
  });
}
