/** Finds text in a run of recognised units, through their alternatives too. */

import type { Language, Unit } from "../engine/protocol";
import { separatorOf } from "../languages";

export interface Match {
  /** Positions among the units: the first, and one past the last. */
  start: number;
  end: number;
  /** Whether it was found only in a reading that is not the best one. */
  alternative: boolean;
}

/** Case, width and Latin accents are ignored, and katakana counts as hiragana. */
export function folded(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase()
    .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60))
    .replace(/\s+/g, " ");
}

/** Punctuation between words should not hide a phrase, unless the query has some itself. */
export function matcher(query: string, language: Language): (units: readonly Unit[]) => Match[] {
  const separator = separatorOf(language);
  const strict = /[\p{P}]/u.test(query);
  const clean = (text: string) => {
    const plain = strict ? folded(text) : folded(text).replace(/^\p{P}+|\p{P}+$/gu, "");
    return separator ? plain.trim() : plain.replaceAll(" ", "");
  };
  const wanted = clean(query);
  const cleaned = new Map<string, string>();
  const piece = (text: string) => {
    if (!cleaned.has(text)) cleaned.set(text, clean(text) && clean(text) + separator);
    return cleaned.get(text) as string;
  };
  const best = (unit: Unit) => [piece(unit.text)];
  // A corrected word is known for sure.
  const all = (unit: Unit) =>
    (unit.pinned ? [unit.text] : [unit.text, ...unit.alternatives]).map(piece);

  return (units) => {
    if (!wanted) return [];
    const [plain, wide] = [units.map(best), units.map(all)];
    const matches: Match[] = [];
    for (let start = 0; start < wide.length; start++) {
      const end = endOfMatch(wanted, wide, start);
      if (!end) continue;
      const plainEnd = endOfMatch(wanted, plain, start);
      matches.push({ start, end: plainEnd ?? end, alternative: !plainEnd });
      start = (plainEnd ?? end) - 1;
    }
    return matches;
  };
}

/** Where a match that begins anywhere inside unit `start` ends, taking any reading of each unit. */
function endOfMatch(wanted: string, readings: string[][], start: number): number | undefined {
  let matched = new Set<number>();
  for (const reading of readings[start] ?? []) {
    if (reading.includes(wanted)) return start + 1;
    for (let length = 1; length <= Math.min(reading.length, wanted.length); length++) {
      if (reading.endsWith(wanted.slice(0, length))) matched.add(length);
    }
  }
  for (let unit = start + 1; unit < readings.length && matched.size > 0; unit++) {
    const further = new Set<number>();
    for (const length of matched) {
      const rest = wanted.slice(length);
      for (const reading of readings[unit] ?? []) {
        if (reading.startsWith(rest)) return unit + 1;
        if (rest.startsWith(reading)) further.add(length + reading.length);
      }
    }
    matched = further;
  }
  return undefined;
}
