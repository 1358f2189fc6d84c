import type { ClassFile } from "./class_file/class_file.ts";
import type { Jdk } from "./jdk/jdk.ts";
import { packageOf } from "./names.ts";
import { classEntryOf, type Root } from "./roots.ts";

const INDEX_AFTER = 5000;

/** A class, and where it was found. */
export interface LocatedClass {
  readonly file: ClassFile;
  /** Absent for a class of the JDK. */
  readonly root?: Root;
}

/** Finds classes as a JVM would: in its JDK, then in the first root that has them. */
export class ClassPath {
  readonly #found = new Map<string, LocatedClass | undefined>();
  #byPackage?: Map<string, Root[]>;

  constructor(readonly roots: readonly Root[], readonly release: number, readonly jdk?: Jdk) {}

  find(name: string): LocatedClass | undefined {
    const known = this.#found.get(name);
    if (known || this.#found.has(name)) return known;
    const found = this.#search(name);
    this.#found.set(name, found);
    return found;
  }

  /** Whether a root has an entry for the class, which is not read. */
  hasEntryFor(name: string): boolean {
    const wanted = classEntryOf(name);
    return this.roots.some((root) => root.entryFor(wanted, this.release));
  }

  /** For a few lookups, asking every root is quicker than building an index by package. */
  #rootsFor(name: string): readonly Root[] {
    if (!this.#byPackage && this.#found.size > INDEX_AFTER) {
      this.#byPackage = new Map();
      for (const root of this.roots) {
        for (const one of root.packages()) this.#byPackage.getOrInsert(one, []).push(root);
      }
    }
    return this.#byPackage ? this.#byPackage.get(packageOf(name)) ?? [] : this.roots;
  }

  #search(name: string): LocatedClass | undefined {
    const inJdk = this.jdk?.find(name);
    if (inJdk) return { file: inJdk };
    const wanted = classEntryOf(name);
    for (const root of this.#rootsFor(name)) {
      const entry = root.entryFor(wanted, this.release);
      const file = entry === undefined ? undefined : root.classAt(entry)!;
      // The JVM refuses a class file that declares another name than its path gives (JVMS §5.3.5).
      if (file) return file.name === name ? { file, root } : undefined;
    }
  }
}
