/** Moving files and text between the page and the rest of the device. */

import { element } from "./dom";

// Safari fetches the file only once the user has confirmed the download.
const DOWNLOAD_GRACE_MS = 120_000;

export function download(name: string, content: Blob): void {
  const url = URL.createObjectURL(content);
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_GRACE_MS);
}

/** Call from a click. Resolves to no files if the user cancels. */
export function chooseFiles(options: {
  accept?: string;
  multiple?: boolean;
  capture?: "environment";
}): Promise<File[]> {
  const input = element("input", { type: "file", hidden: true, ...options });
  // iOS forgets a detached input while its picker is open.
  document.body.append(input);
  return new Promise((resolve) => {
    for (const type of ["change", "cancel"]) {
      input.addEventListener(type, () => {
        resolve([...(input.files ?? [])]);
        input.remove();
      });
    }
    input.click();
  });
}

/** Tells whether the text reached the clipboard. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Plain HTTP has no async clipboard.
    return copyThroughSelection(text);
  }
}

function copyThroughSelection(text: string): boolean {
  const focused = document.activeElement;
  const area = element("textarea", { class: "visually-hidden", readonly: true });
  area.value = text;
  (document.querySelector("dialog[open]") ?? document.body).append(area);
  area.select();
  area.setSelectionRange(0, text.length);
  const copied = document.execCommand("copy");
  area.remove();
  if (focused instanceof HTMLElement) focused.focus();
  return copied;
}
