import { join } from "node:path";
import type { Files } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import type { ByteSource } from "./bytes.ts";
import { ClassFile } from "./class_file/class_file.ts";
import { type Memo, type Memos, NO_MEMO } from "./memo.ts";
import { hashOf } from "./name_table.ts";
import { packageOf } from "./names.ts";
import { Zip } from "./zip.ts";

/** A jar, a folder or a JDK: files by their names, with slashes. */
export interface Archive {
  readonly path: string;
  /** Folders may be among them, with a slash at the end. */
  names(): Iterable<string>;
  /** A quicker way to the names below one folder, which is given with its slash. */
  namesIn?(folder: string): string[];
  /** @param hash The name's `hashOf`, from a caller that asks many archives. */
  has(name: string, hash?: number): boolean;
  read(name: string, headOnly?: boolean): Uint8Array | undefined;
}

export interface Disk {
  readonly files: Files;
  readonly memos: Memos;
  open(path: string): ByteSource;
}

const VERSIONED = /^META-INF\/versions\/(\d+)\/(.+)/;
const FIRST_VERSIONED = 9;

/** One element of a classpath. Each class is read once, whichever checks ask for it. */
export class Root {
  readonly #classes = new Map<string, ClassFile | undefined>();
  readonly #overrides = new Map<number, Map<string, string>>();
  #packages?: ReadonlySet<string>;

  /** @param memo Keeps what is worked out from the archive alone. */
  constructor(readonly archive: Archive, readonly memo: Memo = NO_MEMO) {}

  /** As `memo`, but a folder has one too, which takes a look at each of its files. */
  memoOfAll(): Memo {
    return this.archive instanceof StampedFolder ? this.archive.memo() : this.memo;
  }

  /** The entries below a folder, which is given with its slash. */
  namesIn(folder: string): string[] {
    const { archive } = this;
    return archive.namesIn?.(folder) ??
      [...archive.names()].filter((name) => name.startsWith(folder));
  }

  /** A small text file, which is kept for later runs. */
  resource(name: string): Uint8Array | undefined {
    return this.memo.resource(name, () => this.archive.read(name));
  }

  /** A class file's bytes, which are kept for later runs. */
  classBytesAt(entry: string): Uint8Array | undefined {
    const { archive } = this;
    return archive instanceof Zip ? archive.readKept(entry) : archive.read(entry);
  }

  /** The entries that are classes. */
  classEntries(): string[] {
    return [...this.archive.names()].filter((name) =>
      name.endsWith(".class") && !name.endsWith("module-info.class")
    );
  }

  /** The folders that hold its files, under any release. */
  packages(): ReadonlySet<string> {
    return this.#packages ??= new Set(this.memo.value("packages", () => this.#listPackages()));
  }

  #listPackages(): string[] {
    const packages = new Set<string>();
    let last = "/";
    for (const name of this.archive.names()) {
      // Entries mostly come folder by folder.
      if (name.lastIndexOf("/") === last.length && name.startsWith(last)) continue;
      last = packageOf(name);
      if (!name.endsWith("/")) packages.add(packageOf(VERSIONED.exec(name)?.[2] ?? name));
      else last = "/";
    }
    return [...packages];
  }

  classAt(entry: string): ClassFile | undefined {
    return this.#classes.getOrInsertComputed(entry, () => {
      const bytes = this.classBytesAt(entry);
      return bytes && new ClassFile(bytes, this.pathOf(entry));
    });
  }

  pathOf(entry: string): string {
    const { archive } = this;
    return archive instanceof Folder ? join(archive.path, entry) : `${archive.path}!/${entry}`;
  }

  /**
   * The entry that a JVM of some release would load a class from, in a multi-release jar too (JEP
   * 238).
   */
  entryOf(name: string, release: number): string | undefined {
    return this.entryFor(classEntryOf(name), release);
  }

  /** As `entryOf`, for a caller that asks many roots. */
  entryFor({ entry, hash }: ClassEntry, release: number): string | undefined {
    const overrides = this.#overridesFor(release);
    return (overrides.size > 0 ? overrides.get(entry) : undefined) ??
      (this.archive.has(entry, hash) ? entry : undefined);
  }

  /** The names of the classes that a JVM of some release would find. */
  classNames(release: number): string[] {
    const entries = new Set([...this.classEntries(), ...this.#overridesFor(release).keys()]);
    return [...entries].filter((entry) =>
      !entry.startsWith("META-INF/") && /(?<!module-info)\.class$/.test(entry)
    )
      .map((entry) => entry.slice(0, -".class".length));
  }

  #overridesFor(release: number): Map<string, string> {
    let overrides = this.#overrides.get(release);
    if (overrides) return overrides;
    const pairs = release < FIRST_VERSIONED
      ? []
      : this.memo.value(`overrides ${release}`, () => this.#listOverrides(release));
    this.#overrides.set(release, overrides = new Map(pairs));
    return overrides;
  }

  #listOverrides(release: number): [plain: string, entry: string][] {
    const versioned = this.namesIn("META-INF/versions/")
      .flatMap((name) => VERSIONED.exec(name) ? [VERSIONED.exec(name)!] : [])
      .filter(([, version]) => Number(version) >= FIRST_VERSIONED && Number(version) <= release)
      .sort((a, b) => Number(a[1]) - Number(b[1]));
    const manifest = versioned.length > 0 && this.archive.read("META-INF/MANIFEST.MF");
    const counts = manifest && /^Multi-Release: *true/im.test(new TextDecoder().decode(manifest));
    return counts ? versioned.map(([entry, , plain]) => [plain!, entry]) : [];
  }
}

interface ClassEntry {
  readonly entry: string;
  readonly hash: number;
}

export function classEntryOf(name: string): ClassEntry {
  const entry = `${name}.class`;
  return { entry, hash: hashOf(entry) };
}

/** @param memo The jar's, from before it is opened. */
export function rootOfJar(path: string, disk: Disk, memo = disk.memos.of(path)): Root {
  return new Root(new Zip(disk.open(path), path, memo), memo);
}

/** A root with these classes, each under its own name. Of two with one name, the later wins. */
export function rootOfClasses(files: readonly ClassFile[]): Root {
  const byEntry = new Map(files.map(({ name, bytes }) => [`${name}.class`, bytes]));
  return new Root({
    path: "",
    names: () => byEntry.keys(),
    has: (entry) => byEntry.has(entry),
    read: (entry) => byEntry.get(entry),
  });
}

export class Folder implements Archive {
  #names?: Set<string>;

  /** @param isWanted Whether to walk a folder below, by its path from here. */
  constructor(
    readonly path: string,
    readonly files: Files,
    readonly isWanted: (folder: string) => boolean = () => true,
  ) {}

  names(): Set<string> {
    const seen = new Set<string>();
    const walk = (prefix: string): string[] => {
      const folder = join(this.path, prefix);
      // A symbolic link may lead back to a folder above.
      const identity = this.files.identity(folder);
      if (seen.has(identity)) return [];
      seen.add(identity);
      return this.files.names(folder).flatMap((name) =>
        !name.endsWith(".class") && this.files.kind(join(folder, name)) === "folder"
          ? this.isWanted(prefix + name) ? walk(`${prefix}${name}/`) : []
          : prefix + name
      );
    };
    return this.#names ??= new Set(walk(""));
  }

  has(name: string): boolean {
    return this.names().has(name);
  }

  read(name: string): Uint8Array | undefined {
    return this.has(name) ? this.files.read(join(this.path, name)) : undefined;
  }
}

/** A folder that remembers each file's stamp from before the file was first read. */
class StampedFolder extends Folder {
  readonly #stamps = new Map<string, string | undefined>();
  #memo?: Memo;

  constructor(path: string, readonly disk: Disk) {
    super(path, disk.files);
  }

  override read(name: string): Uint8Array | undefined {
    if (this.has(name)) this.#stampOf(name);
    return super.read(name);
  }

  memo(): Memo {
    return this.#memo ??= this.disk.memos
      .ofFolder(this.path, [...this.names()].map((name) => [name, this.#stampOf(name)]));
  }

  #stampOf(name: string): string | undefined {
    return this.#stamps.getOrInsertComputed(name, () => {
      try {
        return this.disk.memos.cache.stampOf(join(this.path, name));
      } catch (error) {
        // A file that cannot be examined is an error only for a run that reads it.
        if (!(error instanceof InputError)) throw error;
      }
    });
  }
}

/** Opens each jar or folder once. */
export class Roots {
  readonly #open = new Map<string, Root>();

  constructor(readonly disk: Disk) {}

  at(path: string): Root {
    return this.#open.getOrInsertComputed(path, () => {
      const { files, memos } = this.disk;
      const memo = memos.of(path);
      const kind = memo.file ? "file" : files.kind(path);
      if (!kind) {
        throw new InputError("no such jar or folder", {
          at: { file: path },
          hint: "Check the path.",
        });
      }
      return kind === "folder"
        ? new Root(new StampedFolder(path, this.disk))
        : rootOfJar(path, this.disk, memo);
    });
  }
}
