/** A name that Windows, macOS, Linux, Android and iOS all accept. */

// File systems allow 255 bytes, and a character takes up to four.
const MOST_CHARACTERS = 60;
const FORBIDDEN = /[\s<>:"/\\|?*\p{Cc}\p{Cs}\p{Bidi_Control}]+/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)/i;

export function safeFileName(title: string, suffix: string): string {
  const characters = [...title.replace(FORBIDDEN, " ").replace(/^[ .]+/, "")];
  const stem =
    characters
      .slice(0, MOST_CHARACTERS)
      .join("")
      .replace(/[ .]+$/, "") || "note";
  return `${WINDOWS_DEVICE.test(stem) ? "_" : ""}${stem}.${suffix}`;
}
