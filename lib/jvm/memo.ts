import { type Cache, textIfUtf8 } from "../source/cache.ts";

/** A run that reads whole jars would spend longer on keeping their classes than it can win. */
const BYTES_PER_RUN = 16 << 20;

/** The cache, as one run uses it for jars, JDKs and signature files. */
export class Memos {
  #room = BYTES_PER_RUN;

  constructor(readonly cache: Cache) {}

  /** Call it before the file is read. */
  of(path: string): Memo {
    const stamp = this.cache.stampOf(path);
    return stamp === undefined ? NO_MEMO : new Memo({ memos: this, path, stamp });
  }

  /** @param stamps Each file's name and stamp. */
  ofFolder(path: string, stamps: readonly (readonly [string, string | undefined])[]): Memo {
    if (stamps.some(([, stamp]) => stamp === undefined)) return NO_MEMO;
    return new Memo({ memos: this, path, stamp: this.cache.fingerprintOf(JSON.stringify(stamps)) });
  }

  /** Whether to keep an inflated entry. Once this run has enough, the rest is left to later runs. */
  claim(size: number): boolean {
    if (size > this.#room || !this.cache.isWritable) return false;
    this.#room -= size;
    return true;
  }
}

interface StampedFile {
  readonly memos: Memos;
  readonly path: string;
  readonly stamp: string;
}

/**
 * Keeps what was worked out from a file, for as long as the file stays as it is. `what` must name
 * all else that goes into a value. Nothing is kept if `compute` throws, so an error comes again.
 */
export class Memo {
  readonly #prefix: string;

  constructor(readonly file?: StampedFile) {
    this.#prefix = file ? `file ${file.stamp} ${JSON.stringify(file.path)} ` : "";
  }

  /** @param compute Gives a value that JSON can hold. */
  value<T>(what: string, compute: () => T): T {
    const known = this.read<T>(what);
    if (known) return known.value;
    const value = compute();
    this.write(what, value);
    return value;
  }

  read<T>(what: string): { value: T } | undefined {
    return this.file?.memos.cache.read(this.#prefix + what);
  }

  write(what: string, value: unknown): void {
    this.file?.memos.cache.write(this.#prefix + what, { value });
  }

  /** A text file within a jar. It is kept as text, in which the cache can find a secret. */
  resource(name: string, read: () => Uint8Array | undefined): Uint8Array | undefined {
    const what = `resource ${JSON.stringify(name)}`;
    const known = this.read<string | undefined>(what);
    if (known) return known.value === undefined ? undefined : new TextEncoder().encode(known.value);
    const bytes = read();
    const text = bytes && textIfUtf8(bytes);
    if (!bytes || text !== undefined) this.write(what, text);
    return bytes;
  }

  readBytes(what: string): Uint8Array | undefined {
    return this.file?.memos.cache.readBytes(this.#prefix + what);
  }

  writeBytes(what: string, bytes: Uint8Array): void {
    this.file?.memos.cache.writeBytes(this.#prefix + what, bytes);
  }
}

/** For a file without a stamp, or bytes in memory. */
export const NO_MEMO: Memo = new Memo();

/** As `Memo#value`, for a value that depends on several files and on their order. */
export function valueOfAll<T>(all: readonly Memo[], what: string, compute: () => T): T {
  const files = all.flatMap(({ file }) => file ?? []);
  if (!files[0] || files.length < all.length) return compute();
  const { cache } = files[0].memos;
  const paths = files.map(({ path }) => path).join("\0");
  const inputs = [what, paths, ...files.map(({ stamp }) => stamp)].join("\0");
  // The inputs are too long for a key. So the key only finds the entry, which names them in full.
  const key = `files ${cache.fingerprintOf(what + paths)}`;
  const known = cache.read<{ inputs: string; value: T }>(key);
  if (known?.inputs === inputs) return known.value;
  const value = compute();
  cache.write(key, { inputs, value });
  return value;
}
