/** The npm package. `public.d.ts` documents it, and ships as its types. */

import type { Catalogue } from "../engine/catalogue";
import { Engine } from "../engine/client";
import type { Language } from "../engine/protocol";
import { hostedSource } from "../engine/sources";
import { languageForAllTags, registerLanguages } from "../languages";
import { asDomException, HandwritingDrawing } from "./drawing";
import type * as Api from "./public";
import { HandwritingRecognizer } from "./recognizer";
import { HandwritingStroke } from "./stroke";

export { HandwritingStroke };

/** The build puts this before the script. Its URLs start inside the `assets` folder. */
declare const CATALOGUE: Catalogue;

let assetsUrl: URL | null = null;
/** All active recognizers share one worker. */
let shared: { engine: Engine; users: number } | null = null;

export const configure: typeof Api.configure = (options) => {
  assetsUrl = new URL(options.assetsUrl, document.baseURI);
  if (!assetsUrl.pathname.endsWith("/")) assetsUrl.pathname += "/";
};

export const queryHandwritingRecognizer: typeof Api.queryHandwritingRecognizer = async (
  constraint,
) =>
  languageFor(constraint) === null
    ? null
    : {
        textAlternatives: true,
        textSegmentation: true,
        hints: {
          recognitionType: ["text", "per-character"],
          inputType: null,
          textContext: true,
          alternatives: true,
        },
      };

export const createHandwritingRecognizer: typeof Api.createHandwritingRecognizer = async (
  constraint,
) => {
  const language = languageFor(constraint);
  if (!language) {
    const names = Object.values(CATALOGUE.languages).map((each) => each.english_name);
    const message = `A recognizer reads one of: ${names.join(", ")}`;
    throw new DOMException(message, "NotSupportedError");
  }
  const { engine, release } = borrowEngine();
  try {
    // Opening a sheet loads all of the language, so a failure shows here and not mid-drawing.
    await engine.call("open", { sheet: language, language });
  } catch (error) {
    release();
    throw asDomException(error);
  }
  return new HandwritingRecognizer(engine, language, release);
};

export const install: typeof Api.install = () => {
  if ("createHandwritingRecognizer" in navigator) return false;
  Object.assign(navigator, { queryHandwritingRecognizer, createHandwritingRecognizer });
  Object.assign(globalThis, { HandwritingStroke, HandwritingDrawing, HandwritingRecognizer });
  return true;
};

function borrowEngine(): { engine: Engine; release: () => void } {
  // Through a variable, or bundlers would take the folder for a file to include.
  const moduleUrl = import.meta.url;
  const base = assetsUrl ?? new URL("assets/", moduleUrl);
  shared ??= { engine: new Engine(hostedSource(base, async () => CATALOGUE)), users: 0 };
  const borrowed = shared;
  borrowed.users++;
  const release = () => {
    if (--borrowed.users > 0) return;
    borrowed.engine.dispose();
    shared = null;
  };
  return { engine: borrowed.engine, release };
}

function languageFor(constraint: Api.HandwritingModelConstraint): Language | null {
  const tags = constraint?.languages;
  if (typeof tags !== "object" || !tags?.[Symbol.iterator]) {
    throw new TypeError("The constraint needs a list of languages");
  }
  registerLanguages(CATALOGUE);
  return languageForAllTags(Array.from(tags, String)) ?? null;
}
