import { ArchiveRestore, Ellipsis, Pencil, Plus, Trash2, TriangleAlert } from "lucide";
import { canRead, describeLanguage, separatorOf, tagOf } from "../../languages";
import { type Found, type Hit, NoteSearch } from "../../recognition/note-search";
import type { Summary } from "../../storage/cache";
import type { Listed, Unreadable } from "../../storage/library";
import type { App } from "../app";
import { button, element, icon, iconButton } from "../dom";
import { openMenu } from "../menu";
import { askForTitle, askToPurge, deleteNote } from "./actions";

const MOST_SNIPPETS = 3;
const UNITS_BEFORE_HIT = 4;
const UNITS_AFTER_HIT = 40;

/** The list of notes, which a query turns into search results. */
export class Drawer {
  private readonly search: NoteSearch;
  private readonly field: HTMLInputElement;
  private readonly status = element("p", { class: "hint", role: "status" });
  private readonly list = element("ul", { class: "note-list" });
  private readonly trash = element("ul", { class: "note-list" });
  private readonly trashFold: HTMLDetailsElement;
  private readonly dialog: HTMLDialogElement;
  private notes: Listed[] = [];
  private reading = false;
  private readonly tried = new Set<string>();

  /** `onFound` is called once the note of a chosen result is open. */
  constructor(
    private readonly app: App,
    searching: boolean,
    private readonly onFound: (query: string, hit: Hit | undefined) => void,
  ) {
    const { strings, session } = app;
    this.search = new NoteSearch(session);
    this.field = element("input", {
      class: "field",
      type: "search",
      "aria-label": strings.searchAll,
      placeholder: strings.searchAll,
      autocapitalize: "off",
    });
    this.trashFold = element(
      "details",
      { hidden: true },
      element("summary", {}, strings.trash),
      this.trash,
    );
    const create = () => {
      this.dialog.close();
      session.create();
    };
    this.dialog = app.dialog({
      title: strings.notes,
      className: "drawer",
      body: [this.field, this.status, this.list, this.trashFold],
      actions: [button(strings.newNote, create, { icon: Plus, kind: "primary" })],
    });
    if (searching) this.field.focus();
    this.field.addEventListener("input", () => {
      this.show();
      void this.readTheUnread();
    });
    this.field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      // Or the key would go on to press the button that gets the focus back.
      event.preventDefault();
      this.list.querySelector("button")?.click();
    });
    const stops = [
      session.library.changed.listen(() => void this.load()),
      session.opened.listen(() => void this.load()),
      session.textChanged.listen(() => this.query && session.text.settled && this.show()),
    ];
    this.dialog.addEventListener("close", () => stops.forEach((stop) => void stop()));
    void this.load();
  }

  private get query(): string {
    return this.field.value.trim();
  }

  private get living(): Summary[] {
    return this.notes.filter((note): note is Summary => !("fault" in note) && !note.deleted);
  }

  private async load(): Promise<void> {
    const { library, text } = this.app.session;
    this.notes = await library.list(text);
    if (!this.query) this.show();
    await this.search.load();
    if (this.query) this.show();
    void this.readTheUnread();
  }

  /** A search must also find ink in notes that were closed before they were read. */
  private async readTheUnread(): Promise<void> {
    const { session } = this.app;
    const next = this.living.find(
      ({ note, read, language }) =>
        !read && canRead(language) && note !== session.note.id && !this.tried.has(note),
    );
    if (!next || !this.query || this.reading || !this.dialog.open) return;
    if (session.engine.status.state === "failed") return;
    this.tried.add(next.note);
    this.reading = true;
    this.show();
    await this.search.readClosedNote(next.note);
    this.reading = false;
    await this.load();
  }

  private show(): void {
    const { strings } = this.app;
    const hadFocus = this.dialog.contains(document.activeElement);
    const deleted = this.notes.filter(
      (note): note is Summary => !("fault" in note) && note.deleted,
    );
    this.trashFold.hidden = deleted.length === 0 || this.query !== "";
    this.trash.replaceChildren(...deleted.map((note) => this.deletedRow(note)));
    if (this.query) {
      const found = this.search.find(this.query, this.living);
      const outcome = found.length > 0 ? strings.matches(found.length) : strings.noMatches;
      this.status.textContent = this.reading ? strings.stillReading : outcome;
      this.list.replaceChildren(...found.map((each) => this.resultRow(each)));
    } else {
      const faulty = this.notes.filter((note) => "fault" in note);
      const rows = [
        ...this.living.map((n) => this.row(n)),
        ...faulty.map((n) => this.faultyRow(n)),
      ];
      this.status.textContent = rows.length > 0 ? "" : strings.noNotes;
      this.list.replaceChildren(...rows);
    }
    if (hadFocus && document.activeElement === document.body)
      this.dialog.querySelector("button")?.focus();
  }

  private titleOf(note: Summary): string {
    return note.title || note.firstLine || this.app.strings.untitled;
  }

  private caption(note: Summary): Node[] {
    const { locale } = this.app;
    const details = `${locale.date(note.modified)} · ${describeLanguage(note.language).name}`;
    return [
      element("span", { class: "note-title", lang: tagOf(note.language) }, this.titleOf(note)),
      element("span", { class: "hint" }, details),
    ];
  }

  private opener(note: string, content: Node[], onOpen?: () => void): HTMLElement {
    const { session } = this.app;
    const node = element(
      "button",
      { type: "button", class: "note-entry", "aria-current": note === session.note.id && "true" },
      ...content,
    );
    node.addEventListener("click", async () => {
      if (!(await session.open(note))) return;
      this.dialog.close();
      onOpen?.();
    });
    return node;
  }

  private row(note: Summary): HTMLElement {
    const { app } = this;
    const title = this.titleOf(note);
    const rename = () => askForTitle(app, note.note, note.title, note.firstLine);
    const remove = () => void app.attempt(deleteNote(app, note.note, title));
    const label = app.strings.actionsFor(title);
    const more: HTMLElement = iconButton(label, Ellipsis, () =>
      openMenu(label, more, [
        [
          { label: () => app.strings.rename, icon: Pencil, run: rename },
          { label: () => app.strings.delete, icon: Trash2, run: remove },
        ],
      ]),
    );
    return element("li", {}, this.opener(note.note, this.caption(note)), more);
  }

  private faultyRow({ note, fault }: Unreadable): HTMLElement {
    const name = this.app.strings[fault === "newer" ? "newerNote" : "damagedNote"];
    const title = element("span", { class: "note-title faulty" }, icon(TriangleAlert), name);
    return element("li", {}, this.opener(note, [title]));
  }

  private deletedRow(note: Summary): HTMLElement {
    const { app } = this;
    const bringBack = () => void app.attempt(app.session.describe(note.note, { deleted: false }));
    return element(
      "li",
      {},
      element("div", { class: "note-entry" }, ...this.caption(note)),
      iconButton(app.strings.bringBack, ArchiveRestore, bringBack),
      iconButton(app.strings.purge, Trash2, () => askToPurge(app, note.note, this.titleOf(note))),
    );
  }

  private resultRow({ summary, hits }: Found): HTMLElement {
    const { query } = this;
    const best = hits.toSorted((a, b) => Number(a.alternative) - Number(b.alternative));
    const snippets = best.slice(0, MOST_SNIPPETS).map((hit) => this.snippet(hit, summary));
    const content = [...this.caption(summary), ...snippets];
    return element(
      "li",
      {},
      this.opener(summary.note, content, () => this.onFound(query, best[0])),
    );
  }

  private snippet({ units, start, end, alternative }: Hit, { language }: Summary): HTMLElement {
    const separator = separatorOf(language);
    const words = units.slice(0, end + UNITS_AFTER_HIT).map((unit) => unit.text);
    const from = Math.max(0, start - UNITS_BEFORE_HIT);
    return element(
      "span",
      { class: "snippet", lang: tagOf(language) },
      from > 0 && "…",
      [...words.slice(from, start), ""].join(separator),
      element("mark", {}, words.slice(start, end).join(separator)),
      alternative && element("span", { class: "hint" }, ` (${this.app.strings.otherReading})`),
      ["", ...words.slice(end)].join(separator),
    );
  }
}
