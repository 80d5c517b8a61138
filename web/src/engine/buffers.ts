/** Moves large files about without copies, which the collector may take many seconds to free. */

const CHUNK_BYTES = 1 << 20;
/** Chromium collects a reader that waits to fill our buffer, and the read then never ends. */
const busyReaders = new Set<unknown>();

/** Frees a buffer now, where the browser can. */
export function discard(buffer: ArrayBuffer): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

/** Each chunk is valid until the next is asked for. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { reader, next } = readerOf(stream);
  busyReaders.add(reader);
  try {
    for (let part = await next(); !part.done; part = await next(part.value)) yield part.value;
  } finally {
    busyReaders.delete(reader);
    reader.cancel().catch(() => {});
  }
}

function readerOf(stream: ReadableStream<Uint8Array>) {
  try {
    const reader = stream.getReader({ mode: "byob" });
    const next = (last?: Uint8Array) =>
      reader.read(last ? new Uint8Array(last.buffer as ArrayBuffer) : new Uint8Array(CHUNK_BYTES));
    return { reader, next };
  } catch {
    const reader = stream.getReader(); // not every stream can fill a buffer of ours
    return { reader, next: () => reader.read() };
  }
}

/** The stream's bytes, or null if they are more or fewer than `length`. */
export async function readExactly(
  stream: ReadableStream<Uint8Array>,
  length: number,
  advance: (bytes: number) => void,
): Promise<ArrayBuffer | null> {
  const content = new Uint8Array(length);
  let filled = 0;
  for await (const chunk of chunksOf(stream)) {
    if (filled + chunk.length > length) return null;
    content.set(chunk, filled);
    filled += chunk.length;
    advance(chunk.length);
  }
  return filled === length ? content.buffer : null;
}

/** For a response, which would copy a buffer whole. The bytes must not change meanwhile. */
export function asStream(bytes: Uint8Array): ReadableStream<Uint8Array> {
  let sent = 0;
  let copy: Uint8Array<ArrayBuffer> | undefined;
  const pull = (controller: ReadableStreamDefaultController<Uint8Array>) => {
    if (copy) discard(copy.buffer);
    if (sent >= bytes.length) return controller.close();
    const chunk = bytes.subarray(sent, sent + CHUNK_BYTES);
    if (!(chunk.buffer instanceof ArrayBuffer)) copy = chunk.slice(); // shared memory is refused
    controller.enqueue(copy ?? chunk);
    sent += CHUNK_BYTES;
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}
