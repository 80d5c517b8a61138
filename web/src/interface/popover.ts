import { type Box, clamp } from "../geometry/box";
import { element, showModal } from "./dom";

const GAP = 8;

/** A small dialog beside `anchor`. It is modal, so the tap that dismisses it leaves no ink. */
export function openPopover(label: string, anchor: Box, ...content: Node[]): HTMLDialogElement {
  const body = element("div", { class: "popover-body" }, ...content);
  const dialog = element("dialog", { class: "popover", "aria-label": label }, body);
  showModal(dialog);
  const place = () => {
    const { offsetWidth: width, offsetHeight: height } = dialog;
    // An on-screen keyboard shrinks the visual viewport only.
    const bottom = visualViewport ? visualViewport.offsetTop + visualViewport.height : innerHeight;
    const fitsBelow = anchor.bottom + height + 2 * GAP <= bottom;
    const top = fitsBelow ? anchor.bottom + GAP : anchor.top - height - GAP;
    const left = (anchor.left + anchor.right - width) / 2;
    dialog.style.left = `${clamp(left, GAP, innerWidth - width - GAP)}px`;
    dialog.style.top = `${clamp(top, GAP, bottom - height - GAP)}px`;
  };
  place();
  visualViewport?.addEventListener("resize", place);
  dialog.addEventListener("close", () => visualViewport?.removeEventListener("resize", place));
  dialog.addEventListener("keydown", (event) => stepWithArrows(dialog, event));
  return dialog;
}

function stepWithArrows(dialog: HTMLElement, event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  if (!step || !(event.target instanceof HTMLButtonElement)) return;
  const buttons = [...dialog.querySelectorAll("button")];
  buttons.at((buttons.indexOf(event.target) + step) % buttons.length)?.focus();
  event.preventDefault();
}
