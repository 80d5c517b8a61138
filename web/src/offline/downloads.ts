/** Which languages are on this device for use offline, and adding and removing them. */

import type { Asset, Catalogue } from "../engine/catalogue";
import type { Language } from "../engine/protocol";
import type { FileCache } from "./file-cache";

/** What every language needs. */
const RUNTIME = ["python", "networks"];
/** Reading pictures is fetched apart, on first use. */
const WITH_A_LANGUAGE = ["core", "pad", "sample"];

export class Downloads {
  constructor(
    private readonly groups: Catalogue["groups"],
    private readonly cache: FileCache,
  ) {}

  private assetsOf(names: readonly string[]): Asset[] {
    const assets = names.flatMap((name) => Object.values(this.groups[name] ?? {}));
    return [...new Map(assets.map((asset) => [asset.url, asset])).values()];
  }

  private groupsOf(language: Language): string[] {
    return Object.keys(this.groups).filter((name) => name.startsWith(`${language}/`));
  }

  private async missing(names: readonly string[]): Promise<Asset[]> {
    const assets = this.assetsOf(names);
    const found = await Promise.all(assets.map((asset) => this.cache.match(asset.url)));
    return assets.filter((_, at) => !found[at]);
  }

  async has(language: Language): Promise<boolean> {
    return (await this.missing([`${language}/core`])).length === 0;
  }

  /** The bytes of a language's files. Some may be shared with other languages. */
  size(language: Language): number {
    return bytesOf(this.assetsOf(neededBy(language)));
  }

  /** The bytes still to be fetched before the language works offline. */
  async toFetch(language: Language): Promise<number> {
    return bytesOf(await this.missing([...RUNTIME, ...neededBy(language)]));
  }

  async add(language: Language): Promise<void> {
    for (const name of [...RUNTIME, ...neededBy(language)]) {
      await Promise.all(this.assetsOf([name]).map((asset) => this.cache.store(asset)));
      await this.cache.markUsed(name);
    }
  }

  /** Keeps the files that another downloaded language shares. */
  async remove(language: Language): Promise<void> {
    const own = this.groupsOf(language);
    for (const name of own) await this.cache.markUnused(name);
    await this.cache.deleteSnapshots(language);
    const others = new Set(Object.keys(this.groups).map((name) => name.split("/")[0]));
    others.delete(language);
    const shared = new Set<string>();
    for (const other of others) {
      if (!(await this.has(other))) continue;
      for (const { url } of this.assetsOf(this.groupsOf(other))) shared.add(url);
    }
    for (const { url } of this.assetsOf(own)) if (!shared.has(url)) await this.cache.delete(url);
  }
}

const neededBy = (language: Language) => WITH_A_LANGUAGE.map((group) => `${language}/${group}`);
const bytesOf = (assets: readonly Asset[]) => assets.reduce((sum, { bytes }) => sum + bytes, 0);
