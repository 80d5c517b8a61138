import { type Box, overlap } from "./box";

const CELL_SIZE = 256;
const MOST_CELLS = 1024;

/** Finds the items near a place in time that does not depend on how many lie elsewhere. */
export class Grid<Item> {
  private readonly cells = new Map<string, Set<Item>>();
  private readonly boxes = new Map<Item, Box>();
  /** Items that span too many cells to be listed in each. */
  private readonly huge = new Set<Item>();

  add(item: Item, box: Box): void {
    this.boxes.set(item, box);
    const keys = cellKeys(box);
    if (!keys) this.huge.add(item);
    for (const key of keys ?? []) {
      this.cells.set(key, (this.cells.get(key) ?? new Set<Item>()).add(item));
    }
  }

  remove(item: Item): void {
    const box = this.boxes.get(item);
    if (!box) return;
    this.boxes.delete(item);
    this.huge.delete(item);
    for (const key of cellKeys(box) ?? []) this.cells.get(key)?.delete(item);
  }

  /** The items whose boxes overlap `box`, in no particular order. */
  near(box: Box): Item[] {
    const keys = cellKeys(box);
    const candidates = new Set(keys ? this.huge : this.boxes.keys());
    for (const key of keys ?? [])
      for (const item of this.cells.get(key) ?? []) candidates.add(item);
    return [...candidates].filter((item) => overlap(this.boxes.get(item) as Box, box));
  }
}

function cellKeys(box: Box): string[] | undefined {
  const cell = (position: number) => Math.floor(position / CELL_SIZE);
  const [left, top, right, bottom] = [
    cell(box.left),
    cell(box.top),
    cell(box.right),
    cell(box.bottom),
  ];
  if ((right - left + 1) * (bottom - top + 1) > MOST_CELLS) return undefined;
  const keys = [];
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) keys.push(`${column},${row}`);
  }
  return keys;
}
