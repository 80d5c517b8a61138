import type { Content } from "./content";
import type { Change } from "./edit";

const DEPTH = 1000;

/** Undo and redo for one note in one tab. Undoing is a further edit, so nothing is rewritten. */
export class History {
  private readonly undos: Change[] = [];
  private redos: Change[] = [];

  get canUndo(): boolean {
    return this.undos.length > 0;
  }

  get canRedo(): boolean {
    return this.redos.length > 0;
  }

  /** Call before `change` is applied to `content`. */
  record(content: Content, change: Change): void {
    this.undos.push(content.inverseOf(change));
    if (this.undos.length > DEPTH) this.undos.shift();
    this.redos = [];
  }

  /** The change that the caller must now apply, if there is anything to undo. */
  undo(content: Content): Change | undefined {
    return transfer(content, this.undos, this.redos);
  }

  redo(content: Content): Change | undefined {
    return transfer(content, this.redos, this.undos);
  }
}

function transfer(content: Content, from: Change[], to: Change[]): Change | undefined {
  const change = from.pop();
  if (change) to.push(content.inverseOf(change));
  return change;
}
