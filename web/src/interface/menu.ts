import type { Command } from "../host";
import { button, element } from "./dom";
import { openPopover } from "./popover";

/** Each group of commands is set off by a rule. */
export function openMenu(label: string, anchor: HTMLElement, groups: Command[][]): void {
  const entry = (command: Command) => {
    const run = () => {
      menu.close();
      command.run();
    };
    return button(command.label(), run, { icon: command.icon, kind: "quiet" });
  };
  const lists = groups
    .map((group) => group.filter((command) => command.available?.() ?? true))
    .filter((group) => group.length > 0)
    .map((group) => element("div", { class: "menu-group" }, ...group.map(entry)));
  const menu = openPopover(label, anchor.getBoundingClientRect(), ...lists);
}

/** The main menu's commands, by group. */
export class Menu {
  readonly note: Command[] = [];
  readonly features: Command[] = [];
  readonly view: Command[] = [];
  readonly general: Command[] = [];

  open(label: string, anchor: HTMLElement): void {
    openMenu(label, anchor, [this.note, this.features, this.view, this.general]);
  }
}
