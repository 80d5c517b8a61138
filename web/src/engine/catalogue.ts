/** The list of files that a build holds. `inklattice/hosting/site.py` writes it. */

export interface Asset {
  /** Relative to the page. It holds part of the checksum, so its content never changes. */
  url: string;
  bytes: number;
  sha256: string;
}

export interface Catalogue {
  worker: string;
  /** Files by name, in groups that are fetched whole: `python`, `networks`, `en/core`, `ja/pad`, … */
  groups: Record<string, Record<string, Asset>>;
}

/** Where the engine's files come from: a web server, or the page itself. */
export interface AssetSource {
  catalogue(): Promise<Catalogue>;
  /** A fresh copy of the file. `advance` is told of each run of bytes that arrives. */
  read(asset: Asset, advance: (bytes: number) => void): Promise<ArrayBuffer>;
  /** Says that a whole group has been read, and is wanted offline from now on. */
  keep(group: string): Promise<void>;
  spawn(): Promise<Worker>;
}
