import { join } from "node:path";
import { InputError } from "../../source/input_error.ts";
import { exportsOf } from "../class_file/attributes.ts";
import { ClassFile, RELEASE_OFFSET } from "../class_file/class_file.ts";
import type { Memo } from "../memo.ts";
import { OBJECT, packageOf } from "../names.ts";
import { type Archive, type Disk, Root, rootOfJar } from "../roots.ts";
import { Image } from "./image.ts";

/** Where a JDK up to 8, or its JRE, keeps its jars. */
const JAR_FOLDERS = ["jre/lib", "jre/lib/ext", "lib", "lib/ext"];

/** The classes of an installed JDK, read from its files. */
export class Jdk {
  readonly roots: readonly Root[];
  readonly release: number;
  /** Those of the files that hold its classes. */
  readonly memos: readonly Memo[];
  readonly #image?: Image;
  readonly #exports = new Map<string, ReadonlySet<string>>();

  constructor(readonly home: string, readonly disk: Disk) {
    const { files, open, memos } = disk;
    const modules = join(home, "lib", "modules");
    if (files.kind(modules) === "file") {
      this.memos = [memos.of(modules)];
      this.#image = new Image(open(modules), modules);
      // An image has an index of its own, and its classes are mostly not compressed.
      this.roots = [new Root(this.#image)];
    } else {
      this.roots = jarsOf(home, disk).map((path) => rootOfJar(path, disk));
      this.memos = this.roots.map(({ memo }) => memo);
    }
    const object = this.find(OBJECT);
    if (!object) {
      throw new InputError("this is not a JDK", {
        at: { file: home },
        hint: "Name the folder that holds lib/modules or jre/lib/rt.jar.",
      });
    }
    this.release = object.major - RELEASE_OFFSET;
  }

  find(name: string): ClassFile | undefined {
    const entry = `${name}.class`;
    return this.roots.find(({ archive }) => archive.has(entry))?.classAt(entry);
  }

  /** Whether a class's module exports its package to everyone. True in a JDK without modules. */
  exports(name: string): boolean {
    const module = this.#image?.moduleOf(packageOf(name));
    return module === undefined || this.#exports.getOrInsertComputed(module, () => {
      const bytes = this.#image!.readIn(module, "module-info.class");
      return new Set(bytes && exportsOf(new ClassFile(bytes, `${this.#image!.path}!/${module}`)));
    }).has(packageOf(name));
  }

  /** What `javac --release` compiles against. */
  api(release: number): readonly Root[] {
    const path = join(this.home, "lib", "ct.sym");
    const symbols = this.disk.files.kind(path) ? rootOfJar(path, this.disk) : undefined;
    const entries = new Map(
      symbols?.memo.value(`release ${release}`, () => [...entriesFor(symbols.archive, release)]),
    );
    if (entries.has(`${OBJECT}.class`)) {
      return [renamed(symbols!, () => entries.keys(), (name) => entries.get(name))];
    }
    // A JDK may leave its own release out of ct.sym.
    if (release === this.release) {
      return this.roots.map((root) =>
        renamed(root, () => root.archive.names(), (name) => this.exports(name) ? name : undefined)
      );
    }
    throw new InputError(`this JDK ${this.release} does not have the API of release ${release}`, {
      at: { file: this.home },
      hint: "Name one that does with --jdk, or use a signature.",
    });
  }
}

function jarsOf(home: string, { files }: Disk): string[] {
  const folders = JAR_FOLDERS.map((name) => join(home, name));
  const lib = folders.find((folder) => files.kind(join(folder, "rt.jar")));
  return folders.filter((folder) => lib && folder.startsWith(lib)).flatMap((folder) =>
    files.names(folder).filter((name) => name.endsWith(".jar")).map((name) => join(folder, name))
  ).filter(files.kind);
}

/**
 * The entries of ct.sym for a release, by class file name. A top folder's name lists its releases
 * as digits in base 36, and module folders may lie below it (javac's `JDKPlatformProvider`).
 */
function entriesFor(symbols: Archive, release: number): Map<string, string> {
  const digit = release < 36 ? release.toString(36).toUpperCase() : "/";
  const entries = new Map<string, string>();
  for (const name of symbols.names()) {
    const cut = name.indexOf("/");
    if (!name.endsWith(".sig") || name.lastIndexOf(digit, cut - 1) < 0) continue;
    entries.set(
      `${name.slice(cut + 1, -".sig".length).replace(/^[^/]*\.[^/]*\//, "")}.class`,
      name,
    );
  }
  return entries;
}

function renamed(
  root: Root,
  names: () => Iterable<string>,
  entryOf: (name: string) => string | undefined,
): Root {
  const has = (name: string) => root.archive.has(entryOf(name) ?? "");
  return new Root({
    path: root.archive.path,
    names: () => [...names()].filter(has),
    has,
    read: (name) => has(name) ? root.classBytesAt(entryOf(name)!) : undefined,
  });
}
