/** The list of files that a build holds. `inklattice/hosting/site.py` writes it. */

import type { SnapshotPlace } from "./messages";

/** The group of the networks that read lines in pictures. A single file lacks it. */
export const LINE_READER = "ocr/lines";
/** The one of them that gives a second opinion on ink. */
export const SECOND_OPINION = "ocr/opinion";

export interface Asset {
  /** Relative to the page. It holds part of the checksum, so its content never changes. */
  url: string;
  bytes: number;
  sha256: string;
}

/** The part of a language's `language.json` that the page needs. */
export interface LanguageDescription {
  /** In the language itself. */
  name: string;
  english_name: string;
  /** BCP 47. Text is labelled with the first. */
  tags: string[];
  script: "latin" | "han";
  unit: "word" | "character";
  /** Between units. */
  separator: string;
  columns: boolean;
  /** `wide` gives the form that the language writes in place of an ASCII mark. */
  marks?: { wide?: Record<string, string> };
}

export interface Catalogue {
  worker: string;
  /** By code, the default language first. */
  languages: Record<string, LanguageDescription>;
  /** Files by name, in groups that are fetched whole: `python`, `networks`, `en/core`, `ja/pad`, … */
  groups: Record<string, Record<string, Asset>>;
}

/** Where the engine's files come from: a web server, or the page itself. */
export interface AssetSource {
  catalogue(): Promise<Catalogue>;
  /** A fresh copy of the file. `advance` is told of each run of bytes that arrives. */
  read(asset: Asset, advance: (bytes: number) => void, signal?: AbortSignal): Promise<ArrayBuffer>;
  /** Whether reading the file would download nothing. */
  has(asset: Asset): Promise<boolean>;
  /** Says that a whole group has been read, and is wanted offline from now on. */
  keep(group: string): Promise<void>;
  spawn(): Promise<Worker>;
  /** Lacking where nothing is cached. */
  snapshots?: { place(language: string): Promise<SnapshotPlace>; forget(): Promise<void> };
}
