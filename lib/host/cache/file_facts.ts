import { isSameState, stampFrom } from "./stamps.ts";

/** How closely a run has looked at a path. Each of these takes in the ones before it. */
const DEPTHS = ["kind", "size and time", "content"] as const;
export type Depth = typeof DEPTHS[number];

interface Look {
  /** An index of `DEPTHS`. */
  depth: number;
  readonly kind: string;
  /** Absent for a pipe or device, and if `stampFrom` gives none. */
  readonly stamp?: string;
}

/** What a run has seen of the file system, in a form that JSON keeps. */
export interface FileRecord {
  readonly looks: readonly (readonly [path: string, depth: number, state: string])[];
  readonly listings: readonly (readonly [folder: string, names: string])[];
  readonly realPaths: readonly (readonly [path: string, real: string])[];
}

/** The two questions that `Deno.statSync` does not answer. */
interface Disk {
  names(folder: string): string[];
  identity(path: string): string;
}

/** All that a run has seen of the file system, so that a later run can tell whether it still holds. */
export class FileFacts {
  /** False once the run has used something that no record can stand for, such as the network. */
  isRepeatable = true;
  readonly #looks = new Map<string, Look>();
  readonly #listings = new Map<string, string>();
  readonly #realPaths = new Map<string, string>();

  /**
   * Call this before a file is read. The first look counts: if the file changes during the run,
   * the next run sees a difference.
   *
   * @param info What the caller has just learnt of the path, if it has and the path exists.
   */
  noteLook(path: string, depth: Depth, info?: Deno.FileInfo): void {
    const look = this.#looks.getOrInsertComputed(
      path,
      () => info ? lookFrom(path, info) : lookAt(path),
    );
    look.depth = Math.max(look.depth, DEPTHS.indexOf(depth));
  }

  noteAbsent(path: string): void {
    this.#looks.getOrInsert(path, { depth: 0, kind: "absent", stamp: "absent" });
  }

  noteListing(folder: string, names: readonly string[]): void {
    this.#listings.getOrInsert(folder, names.join("/"));
  }

  noteRealPath(path: string, real: string): void {
    this.#realPaths.getOrInsert(path, real);
  }

  /** The stamp of a file that has been looked at, unless a download may have replaced it since. */
  stampSeen(path: string): string | undefined {
    const look = this.#looks.get(path);
    return this.isRepeatable && look?.kind === "file" ? look.stamp : undefined;
  }

  /** Leaves a file's content out of the record, unless it is read again. Gives its stamp. */
  takeOut(path: string): string | undefined {
    const look = this.#looks.get(path);
    if (look) look.depth = 0;
    return look?.stamp;
  }

  record(): FileRecord | undefined {
    const looks: [string, number, string][] = [];
    for (const [path, look] of this.#looks) {
      const state = stateOf(look, look.depth);
      if (state === undefined) return undefined;
      looks.push([path, look.depth, state]);
    }
    if (!this.isRepeatable) return undefined;
    return { looks, listings: [...this.#listings], realPaths: [...this.#realPaths] };
  }

  /**
   * If all of an earlier run's record holds, this run counts as having seen it too.
   *
   * @param disk Must note nothing, or a record that fails would be handed on for ever.
   * @returns The files that the earlier run read, or undefined if something has changed.
   */
  adopt({ looks, listings, realPaths }: FileRecord, disk: Disk): string[] | undefined {
    const fresh: Look[] = [];
    for (const [path, depth, state] of looks) {
      const look = this.#looks.get(path) ?? lookAt(path);
      if (!isSameState(path, state, stateOf(look, depth))) return undefined;
      fresh.push(look);
    }
    const holds =
      listings.every(([folder, names]) =>
        (this.#listings.get(folder) ?? disk.names(folder).join("/")) === names
      ) && realPaths.every(([path, real]) =>
        (this.#realPaths.get(path) ?? disk.identity(path)) === real
      );
    if (!holds) return undefined;
    looks.forEach(([path, depth], i) => {
      const look = this.#looks.getOrInsert(path, fresh[i]!);
      look.depth = Math.max(look.depth, depth);
    });
    for (const [folder, names] of listings) this.#listings.set(folder, names);
    for (const [path, real] of realPaths) this.#realPaths.set(path, real);
    return looks.filter(([, depth, state]) => DEPTHS[depth] === "content" && state !== "absent")
      .map(([path]) => path);
  }
}

function stateOf({ kind, stamp }: Look, depth: number): string | undefined {
  return DEPTHS[depth] === "kind" ? kind : stamp;
}

function lookFrom(path: string, info: Deno.FileInfo): Look {
  if (!info.isFile && !info.isDirectory) return { depth: 0, kind: "other" };
  return { depth: 0, kind: info.isFile ? "file" : "folder", stamp: stampFrom(path, info) };
}

function lookAt(path: string): Look {
  try {
    return lookFrom(path, Deno.statSync(path));
  } catch (error) {
    const { NotFound, NotADirectory } = Deno.errors;
    const kind = error instanceof NotFound || error instanceof NotADirectory ? "absent" : "denied";
    return { depth: 0, kind, stamp: kind };
  }
}
