/** The dialog that takes a picture, reads it whenever its crop changes, and inserts the ink. */

import { Camera, Copy, ImagePlus, RotateCw } from "lucide";
import { EngineError } from "../engine/errors";
import type { Language } from "../engine/protocol";
import { boxOfPoints } from "../geometry/box";
import type { Host } from "../host";
import { button, element, iconButton, openDialog } from "../interface/dom";
import { chooseFiles, copyText } from "../interface/files";
import { Cropper } from "./cropper";
import { laidOut } from "./layout";
import { decode, greyPart, PhotoError, turned } from "./photo";
import { type PictureReading, type PictureWriting, readPicture, textOf } from "./reading";
import { resultView } from "./result";
import { type Strings, stringsFor } from "./strings";

const LANGUAGE_NAMES = { ja: "日本語", zh: "中文" };
const LANGUAGE_SETTING = "picture.language";

export class PictureDialog {
  private readonly words: Strings;
  private readonly dialog: HTMLDialogElement;
  private readonly stage = element("div", { class: "picture-stage" });
  private readonly options = element("div", { class: "picture-options", hidden: true });
  private readonly status = element("p", { class: "picture-status hint", role: "status" });
  private readonly result = element("div", { class: "picture-outcome" });
  private readonly language: HTMLSelectElement;
  private readonly writing: HTMLSelectElement;
  private readonly actions: HTMLButtonElement[];
  private readonly languagesListed: Promise<void>;

  private cropper?: Cropper;
  private reading?: PictureReading;
  /** Counts requests, so that the answer to an older one is dropped. */
  private requests = 0;
  private lastRead: Promise<void> = Promise.resolve();

  constructor(private readonly host: Host) {
    const words = stringsFor(host.interfaceLanguage());
    this.words = words;
    this.language = this.select(words.language, {});
    this.writing = this.select(words.writing, words.writings);
    this.actions = [
      button(words.copy, () => void this.copy(), { icon: Copy }),
      button(words.insert, () => this.insert(), { kind: "primary" }),
    ];
    this.options.append(
      this.language,
      this.writing,
      iconButton(words.turn, RotateCw, () => this.cropper && this.show(turned(this.cropper.photo))),
      iconButton(words.another, ImagePlus, () => void this.choose()),
    );
    this.stage.append(this.invitation());
    this.dialog = openDialog({
      title: words.title,
      closeLabel: host.closeLabel(),
      className: "picture-dialog",
      body: [this.stage, this.options, this.status, this.result],
      actions: this.actions,
    });
    this.say("");
    this.languagesListed = this.listLanguages().catch((error) => this.fail(error));
  }

  get isOpen(): boolean {
    return this.dialog.open;
  }

  async load(file: File): Promise<void> {
    const request = ++this.requests;
    this.say(this.words.reading);
    try {
      const photo = await decode(file);
      if (request === this.requests) this.show(photo);
    } catch (error) {
      if (request === this.requests) this.fail(error);
    }
  }

  private invitation(): HTMLElement {
    const { words } = this;
    // A computer would answer the camera button with the same file picker.
    const hasCamera = "capture" in element("input");
    return element(
      "div",
      { class: "picture-invitation" },
      hasCamera && button(words.camera, () => void this.choose("environment"), { icon: Camera }),
      button(words.choose, () => void this.choose(), { icon: ImagePlus }),
      element("p", { class: "hint" }, words.invitation),
    );
  }

  private select(label: string, choices: Record<string, string>): HTMLSelectElement {
    const options = Object.entries(choices).map(([value, name]) => new Option(name, value));
    const node = element("select", { class: "field", "aria-label": label }, ...options);
    node.addEventListener("change", () => this.read());
    return node;
  }

  private async listLanguages(): Promise<void> {
    const { host, language } = this;
    const built: string[] = await host.engine.languages();
    const offered = Object.entries(LANGUAGE_NAMES).filter(([code]) => built.includes(code));
    language.append(...offered.map(([code, name]) => new Option(name, code)));
    language.hidden = offered.length < 2;
    const wishes = [
      host.note().language,
      host.settings.get(LANGUAGE_SETTING),
      host.interfaceLanguage(),
    ];
    const wished = wishes.find((wish) => offered.some(([code]) => code === wish));
    if (wished) language.value = String(wished);
    language.addEventListener("change", () => host.settings.set(LANGUAGE_SETTING, language.value));
    if (offered.length === 0) this.say(this.words.noLanguage, "error");
  }

  private async choose(capture?: "environment"): Promise<void> {
    const [file] = await chooseFiles({ accept: "image/*", ...(capture && { capture }) });
    if (file) await this.load(file);
  }

  private show(photo: HTMLCanvasElement): void {
    this.cropper = new Cropper(photo, this.words.corners, () => this.read());
    this.stage.replaceChildren(this.cropper.element);
    this.options.hidden = false;
    this.read();
  }

  /** One read runs at a time, and of those that wait only the newest is made. */
  private read(): void {
    const request = ++this.requests;
    const isWanted = () => request === this.requests && this.isOpen;
    this.say(this.words.reading);
    this.lastRead = Promise.all([this.lastRead, this.languagesListed]).then(async () => {
      if (!this.cropper || !isWanted()) return;
      const language = this.language.value as Language | "";
      if (!language) return this.say(this.words.noLanguage, "error");
      try {
        const picture = greyPart(this.cropper.photo, this.cropper.crop);
        const writing = (this.writing.value || undefined) as PictureWriting | undefined;
        const reading = await readPicture(this.host.engine, picture, language, writing);
        if (!isWanted()) return;
        this.say(this.words.hint, "hint", reading);
        this.result.append(resultView(reading, language, this.words));
      } catch (error) {
        if (isWanted()) this.fail(error);
      }
    });
  }

  /** Also takes away the reading on show, which is no longer that of the picture. */
  private say(text: string, kind: "hint" | "error" = "hint", reading?: PictureReading): void {
    this.reading = reading;
    this.status.textContent = text;
    this.status.classList.toggle("error", kind === "error");
    this.result.replaceChildren();
    for (const action of this.actions) action.disabled = !reading;
  }

  private fail(error: unknown): void {
    const { words } = this;
    const cause = error instanceof Error ? error.message : String(error);
    if (error instanceof PhotoError) this.say(words[error.reason], "error");
    else if (error instanceof EngineError && error.kind === "ink") {
      this.say(cause.includes("blank") ? words.blank : words.tooBusy, "error");
    } else {
      this.say(words.failed(cause), "error");
      if (this.cropper) this.result.append(button(words.retry, () => this.read()));
    }
  }

  private async copy(): Promise<void> {
    const copied = this.reading && (await copyText(textOf(this.reading)));
    this.status.textContent = copied ? this.words.copied : this.words.notCopied;
  }

  private insert(): void {
    if (!this.reading) return;
    const ink = laidOut(this.reading, this.host.nextPlace());
    this.host.edit({ add: ink });
    this.host.reveal(boxOfPoints(ink.strokes.flatMap((stroke) => stroke.points)));
    this.dialog.close();
  }
}
