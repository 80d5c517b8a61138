import { Signal } from "../../signal";
import type { App } from "../app";
import { element } from "../dom";

/** Keeps the page and the canvas in the chosen theme. The signal fires when it may have changed. */
export function followTheme({ session, surface }: App): Signal {
  const { settings } = session.library;
  const changed = new Signal();
  const deviceIsDark = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;
  const barColor =
    document.querySelector('meta[name="theme-color"]') ??
    document.head.appendChild(element("meta", { name: "theme-color" }));
  const apply = () => {
    const choice = settings.choice("theme");
    const dark = choice === "auto" ? deviceIsDark.matches : choice === "dark";
    root.dataset.theme = dark ? "dark" : "light";
    const token = (name: string) => getComputedStyle(root).getPropertyValue(name);
    barColor.setAttribute("content", token("--surface"));
    const ruling = settings.choice("ruling");
    surface.setLook({ dark, ruling, rule: token("--rule"), accent: token("--accent") });
    changed.emit();
  };
  apply();
  deviceIsDark.addEventListener("change", apply);
  settings.changed.listen((key) => ["theme", "ruling"].includes(key) && apply());
  // The style sheet may arrive after the script.
  addEventListener("load", apply);
  return changed;
}
