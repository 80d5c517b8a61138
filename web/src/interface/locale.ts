import { isLanguage } from "../document/edit";
import type { Language } from "../engine/protocol";
import { Signal } from "../signal";
import type { Settings } from "../storage/settings";
import { en, type Strings } from "./strings/en";
import { ja } from "./strings/ja";
import { zh } from "./strings/zh";

const STRINGS: Record<Language, Strings> = { en, ja, zh };

/** For `lang` attributes, which choose between the Japanese and Chinese forms of a character. */
export const TAGS: Record<Language, string> = { en: "en", ja: "ja", zh: "zh-Hans" };

export function deviceLanguage(): Language {
  return navigator.languages.map((tag) => tag.split("-")[0]).find(isLanguage) ?? "en";
}

/** The language of the interface, which need not be that of the note. */
export class Locale {
  readonly changed = new Signal();
  language: Language = "en";

  constructor(settings: Settings) {
    const choose = () => {
      const choice = settings.choice("interfaceLanguage");
      this.language = choice === "auto" ? deviceLanguage() : choice;
      document.documentElement.lang = TAGS[this.language];
      this.changed.emit();
    };
    settings.changed.listen((key) => key === "interfaceLanguage" && choose());
    choose();
  }

  get strings(): Strings {
    return STRINGS[this.language];
  }

  /** Runs `label` now and after each change of language: for parts that stay on the page. */
  bind(label: (strings: Strings) => void): void {
    label(this.strings);
    this.changed.listen(() => label(this.strings));
  }

  date(time: number): string {
    const date = new Date(time);
    if (Number.isNaN(date.getTime())) return "";
    const regional = navigator.languages.find((tag) => tag.startsWith(this.language));
    const today = date.toDateString() === new Date().toDateString();
    const style = today ? { timeStyle: "short" as const } : { dateStyle: "medium" as const };
    try {
      return date.toLocaleString(regional ?? this.language, style);
    } catch {
      // Some systems report a tag such as "en-US@posix".
      return date.toLocaleString(this.language, style);
    }
  }
}
