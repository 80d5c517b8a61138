/** Reads a backup's lines as they are unpacked, so that a wrong file is refused at once. */

const LONGEST_HEADER = 4096;
const LONGEST_LINE = 2 ** 28;
const LARGEST_UNPACKED = 2 ** 31;

export class BackupError extends Error {
  constructor(readonly reason: "foreign" | "damaged" | "newer" | "large") {
    super(`The backup was refused: ${reason}`);
  }
}

/** The file may be gzipped or plain: some browsers unpack a download by themselves. */
export async function* jsonLines(file: Blob): AsyncGenerator<unknown> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const gzipped = first === 0x1f && second === 0x8b;
  const bytes = gzipped
    ? file.stream().pipeThrough(new DecompressionStream("gzip"))
    : file.stream();
  const reader = bytes.pipeThrough(new TextDecoderStream("utf-8", { fatal: true })).getReader();
  let [partial, total, count] = ["", 0, 0];
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      total += chunk.value.length;
      const pieces = chunk.value.split("\n");
      pieces[0] = partial + pieces[0];
      partial = pieces.pop() as string;
      for (const line of pieces.filter((piece) => piece.trim())) {
        yield JSON.parse(line);
        count++;
      }
      if (count === 0 && total > LONGEST_HEADER) throw new BackupError("foreign");
      if (partial.length > LONGEST_LINE || total > LARGEST_UNPACKED) throw new BackupError("large");
    }
    if (partial.trim()) yield JSON.parse(partial);
  } catch (error) {
    throw error instanceof BackupError ? error : new BackupError(count > 0 ? "damaged" : "foreign");
  } finally {
    reader.cancel().catch(() => {});
  }
}
