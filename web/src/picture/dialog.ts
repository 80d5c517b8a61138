/** The dialog that takes a picture, reads it whenever its crop changes, and inserts the ink. */

import { Camera, Copy, ImagePlus, RotateCw } from "lucide";
import { EngineError } from "../engine/errors";
import { boxOfPoints } from "../geometry/box";
import type { Host } from "../host";
import { button, element, iconButton, openDialog } from "../interface/dom";
import { chooseFiles, copyText } from "../interface/files";
import { describeLanguage, hasGroup, languageForTag, readableLanguages } from "../languages";
import type { Strings } from "../locales";
import { Cropper } from "./cropper";
import { laidOut } from "./layout";
import { decode, greyPart, PhotoError, turned } from "./photo";
import { type PictureReading, type PictureWriting, readPicture, textOf } from "./reading";
import { resultView } from "./result";

const LANGUAGE_SETTING = "picture.language";

export class PictureDialog {
  private readonly strings: Strings["picture"];
  private readonly dialog: HTMLDialogElement;
  private readonly stage = element("div", { class: "picture-stage" });
  private readonly options = element("div", { class: "picture-options", hidden: true });
  private readonly status = element("p", { class: "picture-status hint", role: "status" });
  private readonly result = element("div", { class: "picture-outcome" });
  private readonly language: HTMLSelectElement;
  private readonly writing: HTMLSelectElement;
  private readonly actions: HTMLButtonElement[];

  private cropper?: Cropper;
  private reading?: PictureReading;
  /** Counts requests, so that the answer to an older one is dropped. */
  private requests = 0;
  private lastRead: Promise<void> = Promise.resolve();

  constructor(private readonly host: Host) {
    const strings = host.strings().picture;
    this.strings = strings;
    this.language = this.select(strings.language, {});
    this.writing = this.select(strings.writing, strings.writings);
    this.actions = [
      button(strings.copy, () => void this.copy(), { icon: Copy }),
      button(strings.insert, () => this.insert(), { kind: "primary" }),
    ];
    this.options.append(
      this.language,
      this.writing,
      iconButton(
        strings.turn,
        RotateCw,
        () => this.cropper && this.show(turned(this.cropper.photo)),
      ),
      iconButton(strings.another, ImagePlus, () => void this.choose()),
    );
    this.stage.append(this.invitation());
    this.dialog = openDialog({
      title: strings.title,
      closeLabel: host.strings().close,
      className: "picture-dialog",
      body: [this.stage, this.options, this.status, this.result],
      actions: this.actions,
    });
    this.say("");
    this.listLanguages();
  }

  get isOpen(): boolean {
    return this.dialog.open;
  }

  async load(file: File): Promise<void> {
    const request = ++this.requests;
    this.say(this.strings.reading);
    try {
      const photo = await decode(file);
      if (request === this.requests) this.show(photo);
    } catch (error) {
      if (request === this.requests) this.fail(error);
    }
  }

  private invitation(): HTMLElement {
    const { strings } = this;
    // A computer would answer the camera button with the same file picker.
    const hasCamera = "capture" in element("input");
    return element(
      "div",
      { class: "picture-invitation" },
      hasCamera && button(strings.camera, () => void this.choose("environment"), { icon: Camera }),
      button(strings.choose, () => void this.choose(), { icon: ImagePlus }),
      element("p", { class: "hint" }, strings.invitation),
    );
  }

  private select(label: string, choices: Record<string, string>): HTMLSelectElement {
    const options = Object.entries(choices).map(([value, name]) => new Option(name, value));
    const node = element("select", { class: "field", "aria-label": label }, ...options);
    node.addEventListener("change", () => this.read());
    return node;
  }

  private listLanguages(): void {
    const { host, language } = this;
    const offered = readableLanguages().filter((code) => hasGroup(code, "picture"));
    language.append(...offered.map((code) => new Option(describeLanguage(code).name, code)));
    language.hidden = offered.length < 2;
    const wishes = [
      host.note().language,
      host.settings.get(LANGUAGE_SETTING),
      languageForTag(host.localeTag()),
    ];
    const wished = wishes.find((wish) => offered.some((code) => code === wish));
    if (wished) language.value = String(wished);
    language.addEventListener("change", () => host.settings.set(LANGUAGE_SETTING, language.value));
    if (offered.length === 0) this.say(this.strings.noLanguage, "error");
  }

  private async choose(capture?: "environment"): Promise<void> {
    const [file] = await chooseFiles({ accept: "image/*", ...(capture && { capture }) });
    if (file) await this.load(file);
  }

  private show(photo: HTMLCanvasElement): void {
    this.cropper = new Cropper(photo, this.strings.corners, () => this.read());
    this.stage.replaceChildren(this.cropper.element);
    this.options.hidden = false;
    this.read();
  }

  /** One read runs at a time, and of those that wait only the newest is made. */
  private read(): void {
    const request = ++this.requests;
    const isWanted = () => request === this.requests && this.isOpen;
    this.say(this.strings.reading);
    this.lastRead = this.lastRead.then(async () => {
      if (!this.cropper || !isWanted()) return;
      const language = this.language.value;
      if (!language) return this.say(this.strings.noLanguage, "error");
      try {
        const picture = greyPart(this.cropper.photo, this.cropper.crop);
        const writing = (this.writing.value || undefined) as PictureWriting | undefined;
        const reading = await readPicture(this.host.engine, picture, language, writing);
        if (!isWanted()) return;
        this.say(this.strings.hint, "hint", reading);
        this.result.append(resultView(reading, language, this.strings));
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
    const { strings } = this;
    const cause = error instanceof Error ? error.message : String(error);
    if (error instanceof PhotoError) this.say(strings[error.reason], "error");
    else if (error instanceof EngineError && error.kind === "ink") {
      this.say(cause.includes("blank") ? strings.blank : strings.tooBusy, "error");
    } else {
      this.say(strings.failed(cause), "error");
      if (this.cropper) this.result.append(button(strings.retry, () => this.read()));
    }
  }

  private async copy(): Promise<void> {
    const copied = this.reading && (await copyText(textOf(this.reading)));
    this.status.textContent = copied ? this.strings.copied : this.strings.notCopied;
  }

  private insert(): void {
    if (!this.reading) return;
    const ink = laidOut(this.reading, this.host.insertionPoint());
    this.host.edit({ add: ink });
    this.host.reveal(boxOfPoints(ink.strokes.flatMap((stroke) => stroke.points)));
    this.dialog.close();
  }
}
