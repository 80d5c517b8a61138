import { Trash2 } from "lucide";
import type { Language } from "../../engine/protocol";
import { examplesOf, forget } from "../../storage/hand";
import type { App } from "../app";
import { button, element } from "../dom";

const LANGUAGES: Language[] = ["en", "ja", "zh"];

/** A correction that is undone, unpinned or erased teaches nothing any more. */
export function forgetWithdrawnCorrections({ session }: App): void {
  session.edited.listen(({ repinned }) => {
    if (repinned.length === 0) return;
    const { pins, language } = session.note.content;
    const touched = new Set(repinned);
    const isWithdrawn = (origin: number, text: string) =>
      touched.has(origin) && pins.get(origin)?.text !== text;
    forget(session.library.profile, language, isWithdrawn);
  });
}

/** What has been learnt of the user's hand, and the way to clear it. */
export function openHand(app: App): void {
  const { strings } = app;
  const { profile } = app.session.library;
  const count = element("p", { role: "status" });
  const clear = button(
    strings.forgetHand,
    () => {
      clear.closest("dialog")?.querySelector("button")?.focus();
      for (const language of LANGUAGES) forget(profile, language);
    },
    { icon: Trash2 },
  );
  const show = () => {
    const total = LANGUAGES.flatMap((language) => examplesOf(profile, language)).length;
    count.textContent = strings.handExamples(total);
    clear.disabled = total === 0;
  };
  show();
  const stop = profile.changed.listen(show);
  const body = [element("p", { class: "hint" }, strings.myHandHint), count, clear];
  app.dialog({ title: strings.myHand, body }).addEventListener("close", stop);
}
