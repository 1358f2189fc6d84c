import {
  type ByteSource,
  damaged,
  dataViewOf,
  decodeJavaUtf8,
  MAX_INFLATED,
  zlib,
} from "../bytes.ts";
import { dotted, packageOf } from "../names.ts";
import type { Archive } from "../roots.ts";

const MAGIC = 0xCAFEDADA;
const HEADER = 28;
const PACKED_HEADER = 29;
const HASH_PRIME = 0x01000193;
/** The kinds of a location's attributes, as in `jdk.internal.jimage.ImageLocation`. */
const MODULE = 1;
const PARENT = 2;
const BASE = 3;
const EXTENSION = 4;
const OFFSET = 5;
const PACKED_SIZE = 6;
const SIZE = 7;

/** A JDK's `lib/modules`. Its entries are named as in a jar, without their module. */
export class Image implements Archive {
  readonly #index: Uint8Array;
  readonly #view: DataView;
  readonly #isLittleEndian: boolean;
  readonly #count: number;
  readonly #locationsAt: number;
  readonly #stringsAt: number;
  readonly #modules = new Map<string, string | undefined>();

  constructor(readonly source: ByteSource, readonly path: string) {
    try {
      const header = dataViewOf(source.read(0, HEADER));
      const isLittle = this.#isLittleEndian = header.getUint32(0, true) === MAGIC;
      if (header.getUint32(0, isLittle) !== MAGIC) throw new Error("it is not a module image");
      this.#count = header.getUint32(16, isLittle);
      this.#locationsAt = HEADER + 8 * this.#count;
      this.#stringsAt = this.#locationsAt + header.getUint32(20, isLittle);
      this.#index = source.read(0, this.#stringsAt + header.getUint32(24, isLittle));
      this.#view = dataViewOf(this.#index);
    } catch (cause) {
      throw damaged(cause, "JDK", path);
    }
  }

  names(): string[] {
    return this.#guarded(() =>
      Array.from({ length: this.#count }, (_, slot) => this.#nameOf(this.#locationIn(slot)))
        .flatMap((name) => /^\/(?!modules\/|packages\/)[^/]+\/(.+)/.exec(name)?.[1] ?? [])
    );
  }

  has(name: string): boolean {
    const module = this.moduleOf(packageOf(name));
    return module !== undefined &&
      this.#guarded(() => this.#find(`/${module}/${name}`)) !== undefined;
  }

  read(name: string): Uint8Array | undefined {
    const module = this.moduleOf(packageOf(name));
    return module === undefined ? undefined : this.readIn(module, name);
  }

  readIn(module: string, name: string): Uint8Array | undefined {
    return this.#guarded(() => {
      const location = this.#find(`/${module}/${name}`);
      return location && this.#content(location);
    });
  }

  /** The module that has classes in a package. */
  moduleOf(name: string): string | undefined {
    return this.#modules.getOrInsertComputed(name, () =>
      this.#guarded(() => {
        // Pairs of numbers: whether the package is empty in a module, and that module's name.
        const pairs = dataViewOf(this.readIn("packages", dotted(name)) ?? new Uint8Array());
        for (let at = 0; at < pairs.byteLength; at += 8) {
          if (pairs.getUint32(at) === 0) {
            return this.#text(pairs.getUint32(at + 4, this.#isLittleEndian));
          }
        }
      }));
  }

  /**
   * The table is a perfect hash. The first lookup gives either a slot or the seed for a second
   * lookup (`jdk.internal.jimage.BasicImageReader#getLocationIndex`).
   */
  #find(name: string): number[] | undefined {
    // Encoding a name takes longer than all else here, and ASCII needs none.
    const bytes = /^[ -~]*$/.test(name)
      ? name
      : Array.from(new TextEncoder().encode(name), (byte) => String.fromCharCode(byte)).join("");
    const slotFor = (seed: number) => {
      let hash = seed;
      for (let i = 0; i < bytes.length; i++) {
        hash = Math.imul(hash, HASH_PRIME) ^ bytes.charCodeAt(i);
      }
      return (hash & 0x7FFFFFFF) % this.#count;
    };
    const step = this.#view.getInt32(HEADER + 4 * slotFor(HASH_PRIME), this.#isLittleEndian);
    const location = step === 0
      ? undefined
      : this.#locationIn(step < 0 ? -1 - step : slotFor(step));
    return location && this.#nameOf(location) === name ? location : undefined;
  }

  #locationIn(slot: number): number[] {
    const view = this.#view;
    const values = [0, 0, 0, 0, 0, 0, 0, 0];
    let at = this.#locationsAt +
      view.getUint32(HEADER + 4 * (this.#count + slot), this.#isLittleEndian);
    for (let head; (head = view.getUint8(at++)) > 7;) {
      let value = 0;
      for (let i = head & 7; i >= 0; i--) value = value * 256 + view.getUint8(at++);
      values[head >> 3] = value;
    }
    return values;
  }

  #nameOf(location: readonly number[]): string {
    const [module, parent, base, extension] = [MODULE, PARENT, BASE, EXTENSION]
      .map((kind) => this.#text(location[kind]!));
    return `${module && `/${module}/`}${parent && `${parent}/`}${base}${
      extension && `.${extension}`
    }`;
  }

  #text(offset: number): string {
    const start = this.#stringsAt + offset;
    return decodeJavaUtf8(this.#index, start, this.#index.indexOf(0, start));
  }

  #content(location: readonly number[]): Uint8Array {
    const packedSize = location[PACKED_SIZE]!;
    const bytes = this.source.read(
      this.#index.length + location[OFFSET]!,
      packedSize || location[SIZE]!,
    );
    if (packedSize === 0) return bytes;
    const method = this.#text(dataViewOf(bytes).getUint32(20, this.#isLittleEndian));
    if (method !== "zip") throw new Error(`it was linked with the compression "${method}"`);
    return zlib().inflateSync(bytes.subarray(PACKED_HEADER), { maxOutputLength: MAX_INFLATED });
  }

  #guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw damaged(cause, "JDK", this.path);
    }
  }
}
