const SEED = 0x811C9DC5 | 0;
const PRIME = 0x01000193;
/** A table has this many slots for each name, so that a search soon meets an empty slot. */
const SLOTS_PER_NAME = 1.5;

/** FNV-1a, over UTF-16 code units. */
export function hashOf(name: string): number {
  let hash = SEED;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), PRIME);
  return hash >> 1;
}

/** The `hashOf` a name that has not been decoded; undefined unless it is ASCII. */
export function hashOfAscii(bytes: Uint8Array, start: number, end: number): number | undefined {
  let hash = SEED;
  let bits = 0;
  for (let i = start; i < end; i++) {
    bits |= bytes[i]!;
    hash = Math.imul(hash ^ bytes[i]!, PRIME);
  }
  return bits < 0x80 ? hash >> 1 : undefined;
}

/**
 * Finds where a name may stand in a jar's central directory, in six bytes a name. It is a hash
 * table with linear probing. A slot holds the offset plus one in its low bits, and a part of the
 * hash in the bits that are left. The first word is the mask of those low bits.
 */
export class NameTable {
  readonly #words: Int32Array;

  private constructor(words: Int32Array) {
    this.#words = words;
  }

  /** @param offsets In ascending order, each with its name's hash at the same index of `hashes`. */
  static of(offsets: Int32Array, hashes: Int32Array): NameTable {
    const size = Math.floor(offsets.length * SLOTS_PER_NAME) + 1;
    const words = new Int32Array(1 + size);
    const mask = words[0] = -1 >>> Math.clz32((offsets.at(-1) ?? 0) + 1);
    // Of two entries with one name the later counts, so it must be met first.
    for (let i = offsets.length - 1; i >= 0; i--) {
      let slot = 1 + (hashes[i]! & 0x3FFFFFFF) % size;
      while (words[slot] !== 0) slot = slot % size + 1;
      words[slot] = (hashes[i]! << 1 & ~mask) | offsets[i]! + 1;
    }
    return new NameTable(words);
  }

  static fromBytes(bytes: Uint8Array): NameTable {
    const { buffer, byteOffset, length } = bytes.byteOffset % 4 ? new Uint8Array(bytes) : bytes;
    return new NameTable(new Int32Array(buffer, byteOffset, length / 4));
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.#words.buffer, this.#words.byteOffset, this.#words.byteLength);
  }

  /** The first offset with this hash at which `isName` finds the name itself. */
  find(hash: number, isName: (offset: number) => boolean): number | undefined {
    const words = this.#words;
    const size = words.length - 1;
    const mask = words[0]!;
    for (let slot = 1 + (hash & 0x3FFFFFFF) % size; words[slot] !== 0; slot = slot % size + 1) {
      const offset = (words[slot]! & mask) - 1;
      if (((words[slot]! ^ hash << 1) & ~mask) === 0 && isName(offset)) return offset;
    }
  }
}
