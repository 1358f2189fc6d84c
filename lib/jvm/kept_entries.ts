import { dataViewOf } from "./bytes.ts";
import type { Memo } from "./memo.ts";

/**
 * Entries within 32 KiB of the central directory, about 300, share one entry of the cache. One for
 * each class would take nearly as long to fetch as the class takes to inflate.
 */
const SPAN_BITS = 15;
const HEADER = 8;

/** A series of inflated entries, each after its offset in the central directory and its length. */
class Pack {
  readonly entries = new Map<number, Uint8Array>();
  #buffer: Uint8Array;
  #length: number;

  constructor(bytes: Uint8Array = new Uint8Array()) {
    this.#buffer = bytes;
    this.#length = bytes.length;
    const view = dataViewOf(bytes);
    for (let at = 0; at < bytes.length;) {
      const end = at + HEADER + view.getUint32(at + 4);
      this.entries.set(view.getUint32(at), bytes.subarray(at + HEADER, end));
      at = end;
    }
  }

  /** Gives the pack with one more entry. The bytes that it gave before stay as they are. */
  append(offset: number, content: Uint8Array): Uint8Array {
    const start = this.#length;
    this.#length += HEADER + content.length;
    if (this.#length > this.#buffer.length) {
      // Memory that is never written to costs nothing, but each outgrown copy does.
      const larger = new Uint8Array(4 * this.#length);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    const view = dataViewOf(this.#buffer);
    view.setUint32(start, offset);
    view.setUint32(start + 4, content.length);
    this.#buffer.set(content, start + HEADER);
    this.entries.set(offset, this.#buffer.subarray(start + HEADER, this.#length));
    return this.#buffer.subarray(0, this.#length);
  }
}

/** The entries of a jar that this run and earlier runs have inflated. */
export class KeptEntries {
  readonly #packs = new Map<number, Pack>();

  constructor(readonly memo: Memo) {}

  /** @param offset The entry's, in the central directory. */
  at(offset: number, inflate: () => Uint8Array): Uint8Array {
    const { memo } = this;
    if (!memo.file) return inflate();
    const span = offset >>> SPAN_BITS;
    const key = `entries ${span}`;
    const pack = this.#packs.getOrInsertComputed(span, () => new Pack(memo.readBytes(key)));
    const kept = pack.entries.get(offset);
    if (kept) return kept;
    const content = inflate();
    if (!memo.file.memos.claim(content.length)) return content;
    memo.writeBytes(key, pack.append(offset, content));
    return pack.entries.get(offset)!;
  }
}
