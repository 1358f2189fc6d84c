import { type ByteSource, damaged, dataViewOf, inMemory, MAX_INFLATED, zlib } from "./bytes.ts";
import { KeptEntries } from "./kept_entries.ts";
import { type Memo, NO_MEMO } from "./memo.ts";
import { hashOf, hashOfAscii, NameTable } from "./name_table.ts";

export const END_OF_DIRECTORY = 0x06054B50;
export const ZIP64_LOCATOR = 0x07064B50;
export const DIRECTORY_ENTRY = 0x02014B50;
export const LOCAL_HEADER = 0x04034B50;
const OVERFLOWED = 0xFFFFFFFF;
export const STORED = 0;
export const DEFLATED = 8;
/** The end record, the longest comment after it, and zip64's locator before it. */
const MAX_TAIL = 22 + 0xFFFF + 20;
const USUAL_TAIL = 256;
/** Where the name starts in an entry of the central directory. */
const NAME_AT = 46;
/**
 * Enough compressed bytes to inflate the first few bytes of any entry, whatever its Huffman tables.
 */
const HEAD = 400;
const TABLE = "name table";
const DECODER = new TextDecoder();

export interface ZipEntry {
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  /** The date and time, in the packed form of MS-DOS. */
  readonly time: number;
  readonly headerOffset: number;
}

interface Span {
  readonly start: number;
  readonly length: number;
  /** What to add to the offsets that the jar gives. */
  readonly shift: number;
}

/**
 * A jar. Its central directory is read only when a name is asked for that the jar may have, and an
 * entry only when its content is.
 */
export class Zip {
  readonly #source: ByteSource;
  readonly #memo: Memo;
  #kept?: KeptEntries;
  #span?: Span;
  #table?: NameTable;
  #listed?: { offsets: Int32Array; hashes: Int32Array };
  #records?: { bytes: Uint8Array; view: DataView };

  constructor(source: ByteSource | Uint8Array, readonly path: string, memo = NO_MEMO) {
    this.#source = source instanceof Uint8Array ? inMemory(source) : source;
    this.#memo = memo;
    const kept = memo.readBytes(TABLE);
    // Only a jar with a sound directory has a table.
    if (kept) this.#table = NameTable.fromBytes(kept);
    else this.#span = this.#guarded(() => this.#findDirectory());
  }

  get #directory(): { bytes: Uint8Array; view: DataView } {
    return this.#records ??= this.#guarded(() => {
      const { start, length } = this.#span ??= this.#findDirectory();
      const bytes = this.#source.read(start, length);
      return { bytes, view: dataViewOf(bytes) };
    });
  }

  /** Files and folders, in the jar's order. */
  names(): Iterable<string> {
    const nameAt = nameReader(this.#directory.bytes);
    const names = new Set<string>();
    this.#eachName((start, end) => names.add(nameAt(start, end)));
    return names;
  }

  /** As `names`, but decodes only those in a folder whose name is ASCII. */
  namesIn(folder: string): string[] {
    const { bytes } = this.#directory;
    const names = new Set<string>();
    this.#eachName((start, end) => {
      // The decoder drops a byte-order mark.
      if (bytes[start] !== folder.charCodeAt(0) && bytes[start] !== 0xEF) return;
      const name = DECODER.decode(bytes.subarray(start, end));
      if (name.startsWith(folder)) names.add(name);
    });
    return [...names];
  }

  has(name: string, hash = hashOf(name)): boolean {
    return this.#offsetOf(name, hash) !== undefined;
  }

  entry(name: string): ZipEntry | undefined {
    const at = this.#offsetOf(name, hashOf(name));
    return at === undefined ? undefined : this.#guarded(() => this.#entryAt(at));
  }

  #offsetOf(name: string, hash: number): number | undefined {
    return (this.#table ??= this.#makeTable()).find(hash, (at) => {
      const { bytes, view } = this.#directory;
      const start = at + NAME_AT;
      const length = this.#guarded(() => view.getUint16(at + 28, true));
      let same = 0;
      while (same < length && bytes[start + same] === name.charCodeAt(same)) {
        if (bytes[start + same]! >= 0x80) break;
        same++;
      }
      if (same === length) return length === name.length;
      return DECODER.decode(bytes.subarray(start, start + length)) === name;
    });
  }

  /** The `hashOf` each name, in the jar's order. */
  get hashes(): Int32Array {
    return this.#listing.hashes;
  }

  /** The name that has this index in `hashes`. */
  nameAt(index: number): string {
    const { bytes, view } = this.#directory;
    const at = this.#listing.offsets[index]!;
    return DECODER.decode(
      bytes.subarray(at + NAME_AT, at + NAME_AT + view.getUint16(at + 28, true)),
    );
  }

  get #listing(): { offsets: Int32Array; hashes: Int32Array } {
    if (this.#listed) return this.#listed;
    const { bytes } = this.#directory;
    const offsets: number[] = [];
    const hashes: number[] = [];
    this.#eachName((start, end) => {
      offsets.push(start - NAME_AT);
      hashes.push(
        hashOfAscii(bytes, start, end) ?? hashOf(DECODER.decode(bytes.subarray(start, end))),
      );
    });
    return this.#listed = { offsets: new Int32Array(offsets), hashes: new Int32Array(hashes) };
  }

  #makeTable(): NameTable {
    const table = NameTable.of(this.#listing.offsets, this.#listing.hashes);
    this.#memo.writeBytes(TABLE, table.bytes);
    return table;
  }

  /** Visits the place of each name in the central directory. */
  #eachName(visit: (start: number, end: number) => void): void {
    const { bytes: { length }, view } = this.#directory;
    this.#guarded(() => {
      for (let at = 0; at < length;) {
        if (view.getUint32(at, true) !== DIRECTORY_ENTRY) throw new RangeError();
        const extra = at + NAME_AT + view.getUint16(at + 28, true);
        visit(at + NAME_AT, Math.min(extra, length));
        at = extra + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
      }
    });
  }

  #packed({ headerOffset, packedSize }: ZipEntry, limit: number): Uint8Array {
    return this.#guarded(() => {
      const header = dataViewOf(this.#source.read(headerOffset, 30));
      if (header.getUint32(0, true) !== LOCAL_HEADER) throw new RangeError();
      const start = headerOffset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
      return this.#source.read(start, Math.min(packedSize, limit));
    });
  }

  /** @param headOnly Whether the first few bytes will do. */
  read(name: string, headOnly = false): Uint8Array | undefined {
    const at = this.#offsetOf(name, hashOf(name));
    return at === undefined ? undefined : this.#contentAt(at, name, headOnly);
  }

  #contentAt(at: number, name: string, headOnly = false): Uint8Array {
    return this.#guarded(() => {
      const entry = this.#entryAt(at);
      const { method, size } = entry;
      if (size > MAX_INFLATED) throw new Error(`${name} is larger than ${MAX_INFLATED >> 20} MiB`);
      const packed = this.#packed(entry, headOnly ? HEAD : Infinity);
      if (method === STORED) return packed;
      if (method !== DEFLATED) throw new Error(`${name} uses compression method ${method}`);
      const { inflateRawSync, constants } = zlib();
      // With the size known, one buffer will do, and an entry that lies about it is stopped.
      return inflateRawSync(packed, {
        chunkSize: Math.max(size + 1, 64),
        maxOutputLength: Math.max(size, 1),
        finishFlush: headOnly ? constants.Z_SYNC_FLUSH : constants.Z_FINISH,
      });
    });
  }

  /** As `read`, but the content is kept for later runs. */
  readKept(name: string): Uint8Array | undefined {
    const at = this.#offsetOf(name, hashOf(name));
    if (at === undefined) return undefined;
    return (this.#kept ??= new KeptEntries(this.#memo)).at(at, () => this.#contentAt(at, name));
  }

  #findDirectory(tailSize = USUAL_TAIL): Span {
    const { size } = this.#source;
    const tailStart = Math.max(0, size - tailSize);
    const tail = dataViewOf(this.#source.read(tailStart, size - tailStart));
    let end = tail.byteLength - 22;
    while (end >= 0 && tail.getUint32(end, true) !== END_OF_DIRECTORY) end--;
    if (end < 20 && tailSize < MAX_TAIL) return this.#findDirectory(MAX_TAIL);
    if (end < 0) throw new Error("it is no zip file, or is cut short");
    let length = tail.getUint32(end + 12, true);
    let start = tail.getUint32(end + 16, true);
    let shift = 0;
    if (end >= 20 && tail.getUint32(end - 20, true) === ZIP64_LOCATOR) {
      const large = dataViewOf(this.#source.read(u64(tail, end - 12), 56));
      length = u64(large, 40);
      start = u64(large, 48);
    } else {
      // An executable jar has a script in front, which its offsets may not count.
      shift = tailStart + end - length - start;
    }
    return { start: start + shift, length, shift };
  }

  #entryAt(at: number): ZipEntry {
    const { view } = this.#directory;
    let extra = at + NAME_AT + view.getUint16(at + 28, true);
    let next: number | undefined;
    // Numbers too large for their field follow each other in the zip64 extra field.
    const wide = (field: number) => {
      const number = view.getUint32(at + field, true);
      if (number !== OVERFLOWED) return number;
      while (view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true);
      next = (next ?? extra - 4) + 8;
      return u64(view, next);
    };
    return {
      method: view.getUint16(at + 10, true),
      time: view.getUint32(at + 12, true),
      crc: view.getUint32(at + 16, true),
      size: wide(24),
      packedSize: wide(20),
      headerOffset: wide(42) + this.#span!.shift,
    };
  }

  #guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      const hint = /\.[jwe]ar$/.test(this.path)
        ? "Fetch or build it again."
        : "Name a jar, or a folder of classes.";
      throw damaged(cause, "jar", this.path, hint);
    }
  }
}

function u64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

/** Decoding each name alone takes several times as long as cutting it from one text. */
function nameReader(directory: Uint8Array): (start: number, end: number) => string {
  const ascii = new Uint8Array(directory.length);
  for (let i = 0; i < ascii.length; i++) ascii[i] = directory[i]! & 0x7F;
  const text = DECODER.decode(ascii);
  return (start, end) => {
    let bits = 0;
    for (let i = start; i < end; i++) bits |= directory[i]!;
    return bits < 0x80 ? text.slice(start, end) : DECODER.decode(directory.subarray(start, end));
  };
}
