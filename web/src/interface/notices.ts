import { X } from "lucide";
import type { Notice } from "../host";
import { button, element, iconButton } from "./dom";
import type { Locale } from "./locale";

const BRIEF_MS = 4000;
const WITH_ACTION_MS = 9000;

export class Notices {
  private readonly tray = element("div", { class: "notices", "aria-live": "polite" });
  private readonly shown = new Map<string, HTMLElement>();

  constructor(
    private readonly home: HTMLElement,
    private readonly locale: Locale,
  ) {
    this.surface();
    new MutationObserver(() => this.surface()).observe(document.body, { childList: true });
  }

  /** All that is outside a modal dialog is inert, so the tray goes along into it. */
  private surface(): void {
    const parent = [...document.querySelectorAll("dialog.dialog[open]")].at(-1) ?? this.home;
    if (this.tray.parentElement !== parent) parent.append(this.tray);
  }

  show({ text, kind = "info", sticky, action, key = text }: Notice): () => void {
    const dismiss = () => this.shown.get(key) === node && this.dismiss(key);
    const stays = sticky || kind === "error";
    const act = () => {
      if (!stays) dismiss();
      action?.run();
    };
    const node: HTMLElement = element(
      "div",
      { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" },
      element("p", {}, text),
      action && button(action.label, act, { kind: "quiet" }),
      stays && iconButton(this.locale.strings.close, X, dismiss),
    );
    const expire = () => {
      if (node.matches(":focus-within")) setTimeout(expire, BRIEF_MS);
      else dismiss();
    };
    this.dismiss(key);
    this.shown.set(key, node);
    this.surface();
    this.tray.append(node);
    if (!stays) setTimeout(expire, action ? WITH_ACTION_MS : BRIEF_MS);
    return dismiss;
  }

  dismiss(key: string): void {
    this.shown.get(key)?.remove();
    this.shown.delete(key);
  }
}
