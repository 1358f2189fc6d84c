// What `pomtools cache` shows and removes. The folder may be one with other files, so only the names
// that pomtools gives count, and no symbolic link below the folder is followed.
import { join } from "node:path";
import { InputError } from "../../source/input_error.ts";
import { cacheFolderOf } from "../cache_folder.ts";
import { LAST_CENTRAL } from "../cache_store.ts";
import { reasonOf, workingFolder } from "../disk.ts";
import { installationsFor } from "../installations.ts";
import { databaseIn, MAX_BYTES } from "./database.ts";

/** The two forms of `folderNameOf`. */
const REMOTE_FOLDER = /^[\w.-]*-[\da-f]{24}$|^\+(https?|file)_3a/;

export interface CacheContents {
  readonly folder: string;
  /** What chose the folder. */
  readonly source: string;
  readonly computed: { readonly bytes: number; readonly limit: number };
  readonly downloads: { readonly bytes: number };
}

export function cacheContents(): CacheContents {
  const { system } = installationsFor(workingFolder());
  const { path: folder, source } = cacheFolderOf({ machineProperties: system });
  return {
    folder,
    source,
    computed: { bytes: sizeOfAll(computedIn(folder)), limit: MAX_BYTES },
    downloads: { bytes: sizeOfAll(downloadsIn(folder)) },
  };
}

/** Removes the computed results, and if asked the downloads too. */
export function clearCache(folder: string, withDownloads: boolean): void {
  for (const path of [...computedIn(folder), ...withDownloads ? downloadsIn(folder) : []]) {
    unlessGone(path, "remove", () => Deno.removeSync(path, { recursive: true }));
  }
}

function computedIn(folder: string): string[] {
  return [databaseIn(folder)].filter((path) => infoOf(path)?.isFile);
}

/** Those of all projects, and those that are kept apart for one project (`downloadsFolderOf`). */
function downloadsIn(cache: string): string[] {
  const own = (folder: string) => [
    ...[join(folder, LAST_CENTRAL)].filter((path) => infoOf(path)?.isFile),
    ...foldersIn(join(folder, "remotes"), REMOTE_FOLDER),
  ];
  const ofProjects = (folder: string): string[] =>
    foldersIn(folder, /^\+/).flatMap((inner) => [...own(inner), ...ofProjects(inner)]);
  return [...own(cache), ...ofProjects(join(cache, "projects"))];
}

function foldersIn(folder: string, pattern: RegExp): string[] {
  return entriesOf(folder).filter(({ name, isDirectory }) => isDirectory && pattern.test(name))
    .map(({ name }) => join(folder, name));
}

function sizeOfAll(paths: readonly string[]): number {
  return paths.reduce((total, path) => {
    const info = infoOf(path);
    if (!info?.isDirectory) return total + (info?.size ?? 0);
    return total + sizeOfAll(entriesOf(path).map(({ name }) => join(path, name)));
  }, 0);
}

function entriesOf(folder: string): Deno.DirEntry[] {
  if (!infoOf(folder)?.isDirectory) return [];
  return unlessGone(folder, "read", () => [...Deno.readDirSync(folder)]) ?? [];
}

function infoOf(path: string): Deno.FileInfo | undefined {
  return unlessGone(path, "read", () => Deno.lstatSync(path));
}

/** Another run may remove a file at any time. */
function unlessGone<T>(path: string, verb: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (cause) {
    const { NotFound, NotADirectory, NotCapable } = Deno.errors;
    if (cause instanceof NotFound || cause instanceof NotADirectory) return undefined;
    if (cause instanceof NotCapable) throw cause;
    throw new InputError(`cannot ${verb} it: ${reasonOf(cause)}`, { at: { file: path }, cause });
  }
}
