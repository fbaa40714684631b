// Reads the user's files in slices. Only a worker can do that without waiting for an event.

import type { Source } from "./protocol.ts";

const SMALLEST_SLICE = 64 << 10;
const LARGEST_SLICE = 2 << 20;
const MOST_SLICES = 8;

/**
 * Chromium keeps a copy of each slice until its garbage collector runs, and does not count that copy towards running it.
 * A buffer that is never touched takes no memory, but does count.
 */
function hastenCollection(bytesRead: number): void {
  new ArrayBuffer(4 * bytesRead);
}

interface Slice {
  file: number;
  start: number;
  bytes: Uint8Array;
}

/** Each read of a file costs a round trip to the browser, so it reads ahead while reads follow each other. */
export class SliceReader {
  readonly #files: Source["files"];
  readonly #reader = new FileReaderSync();
  /** The one that was used last comes first. */
  readonly #slices: Slice[] = [];

  constructor(files: Source["files"]) {
    this.#files = files;
  }

  /** Fills the start of the buffer, and says how far. */
  read(file: number, offset: number, buffer: Uint8Array): number {
    const slice = this.#take(file, offset) ?? this.#load(file, offset, buffer.length);
    this.#slices.unshift(slice);
    this.#slices.splice(MOST_SLICES);
    const bytes = slice.bytes.subarray(offset - slice.start, offset - slice.start + buffer.length);
    buffer.set(bytes);
    return bytes.length;
  }

  #take(file: number, offset: number): Slice | undefined {
    const holds = (slice: Slice) =>
      slice.file === file && slice.start <= offset && offset < slice.start + slice.bytes.length;
    const index = this.#slices.findIndex(holds);
    return index < 0 ? undefined : this.#slices.splice(index, 1)[0];
  }

  #load(file: number, start: number, wanted: number): Slice {
    const entry = this.#files[file];
    if (entry === undefined || start >= entry.file.size) return { file, start, bytes: new Uint8Array() };
    const before = this.#take(file, start - 1)?.bytes.length ?? 0;
    const size = Math.min(Math.max(SMALLEST_SLICE, wanted, 4 * before), LARGEST_SLICE);
    try {
      const bytes = new Uint8Array(this.#reader.readAsArrayBuffer(entry.file.slice(start, start + size)));
      hastenCollection(bytes.length);
      return { file, start, bytes };
    } catch (cause) {
      throw new Error(`the browser cannot read \`${entry.path}\`; if it has changed, choose the package again`, {
        cause,
      });
    }
  }
}
