import { basename, dirname, join, relative, resolve } from "node:path";
import { type Files, filesInMemory } from "../source/files.ts";
import { InputError } from "../source/input_error.ts";
import { isWithin } from "../source/paths.ts";
import { Source } from "../source/source.ts";
import { absolute, DISK, realPathOf } from "./disk.ts";
import { mayRead } from "./system.ts";
import { WorkTree } from "./work_tree.ts";

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";
/** As on Linux. A longer chain of links is a loop. */
const MAX_LINKS = 40;

/** The commit at which HEAD and `reference` parted. */
export async function mergeBaseWith(reference: string, folder: string): Promise<string> {
  return await mergeBaseIn(await WorkTree.holding(folder), reference);
}

async function mergeBaseIn(workTree: WorkTree, reference: string): Promise<string> {
  return (await workTree.git("merge-base", "--end-of-options", reference, "HEAD")).trim();
}

/**
 * The files that differ from the point where HEAD and `reference` parted: committed or not, new
 * ones included, and renamed ones under both names. A submodule that git cannot compare file by
 * file is given as a folder. Paths inside `folder` start with it, even if it is a symbolic link.
 */
export async function filesChangedSince(reference: string, folder: string): Promise<string[]> {
  const workTree = await WorkTree.holding(folder);
  const paths = await changesIn(workTree, await mergeBaseIn(workTree, reference));
  const real = realPathOf(folder);
  return paths.map((path) => isWithin(real, path) ? resolve(folder, relative(real, path)) : path);
}

async function changesIn(workTree: WorkTree, commit: string): Promise<string[]> {
  // Without --ignore-submodules=none, git hides a submodule's new files, or all that .gitmodules says.
  const options = ["--raw", "--no-abbrev", "--no-renames", "--ignore-submodules=none", "-z"];
  const [differences, untracked] = await Promise.all([
    workTree.git("diff", ...options, commit, "--"),
    workTree.git("ls-files", "--others", "--exclude-standard", "-z"),
  ]);
  const paths: string[][] = [];
  for (const [, mode, old, name] of differences.matchAll(/:(\d+) \d+ (\w+) [^\0]*\0([^\0]*)\0/g)) {
    const path = join(workTree.top, name!);
    const submodule = mode === SUBMODULE_MODE ? workTree.submodule(path) : undefined;
    const isComparable = submodule && await submodule.hasCommit(old!);
    paths.push(isComparable ? await changesIn(submodule, old!) : [path]);
  }
  const added = untracked.split("\0").filter(Boolean).map((name) => resolve(workTree.top, name));
  return [...paths.flat(), ...added];
}

/** Whether git tracks a symbolic link, or a submodule, which may hold one. */
export async function tracksLinks(folder: string): Promise<boolean> {
  const listing = await (await WorkTree.holding(folder)).git("ls-files", "--stage");
  return new RegExp(`^(${LINK_MODE}|${SUBMODULE_MODE}) `, "m").test(listing);
}

/** The paths in a list such as `git diff --name-only` prints, a line each. */
export function pathsInListing(listing: string | Uint8Array): string[] {
  return new Source("-", listing).contentLines().map(({ text }) => unquoteGitPath(text));
}

/** A path as git prints it: in quotes, with octal bytes, if it has unusual characters. */
export function unquoteGitPath(line: string): string {
  if (!/^".*"$/.test(line)) return line;
  return line.slice(1, -1).replace(
    /((?:\\[0-7]{3})+)|\\(.)/g,
    (_all, octal?: string, other?: string) => {
      if (!octal) return other === "t" ? "\t" : other!;
      const bytes = octal.slice(1).split("\\").map((digits) => parseInt(digits, 8));
      return new TextDecoder().decode(Uint8Array.from(bytes));
    },
  );
}

/** What a commit and its submodules hold, by real path. */
interface Snapshot {
  /** How to read each file. */
  readonly files: Map<string, () => Uint8Array>;
  /** Where each symbolic link points. */
  readonly links: Map<string, string>;
  /** The submodules that lack the commit that they were at, with that commit. */
  readonly unfetched: Map<string, string>;
}

/**
 * The work tree that holds a folder, as it was at some commit, with the symbolic links and
 * submodules that it had then. Files outside it are the disk's.
 */
export async function filesAt(reference: string, folder: string): Promise<Files> {
  const workTree = await WorkTree.holding(folder);
  const snapshot: Snapshot = { files: new Map(), links: new Map(), unfetched: new Map() };
  await addCommit(snapshot, workTree, reference);
  const paths = [...snapshot.files.keys(), ...snapshot.links.keys()];
  const shape = filesInMemory(Object.fromEntries(paths.map((path) => [path, ""])));
  const old: Files = {
    ...shape,
    kind(place) {
      if (snapshot.unfetched.has(place)) return "folder";
      // What is still a link after links were followed is a loop.
      return snapshot.links.has(place) ? undefined : shape.kind(place);
    },
    read: (place) => snapshot.files.get(place)?.(),
  };
  const side = (place: string) => isWithin(workTree.top, place) ? old : DISK;

  const realPaths = new Map<string, string>();
  const followed = (path: string, links: number): string => {
    if (dirname(path) === path) return path;
    const above = realPaths.getOrInsertComputed(dirname(path), (one) => followed(one, links));
    refuseUnfetched(snapshot, above);
    const place = join(above, basename(path));
    if (side(place) === DISK) return mayRead(place) ? DISK.identity(place) : place;
    const target = snapshot.links.get(place);
    return target && links < MAX_LINKS ? followed(resolve(above, target), links + 1) : place;
  };
  const identity = (path: string) => followed(absolute(path), 0);
  const at = <T>(ask: (files: Files, place: string) => T) => (path: string) => {
    const place = identity(path);
    return ask(side(place), place);
  };
  return {
    kind: at((files, place) => files.kind(place)),
    names: at((files, place) => files.names(place)),
    read: at((files, place) => files.read(place)),
    identity,
  };
}

async function addCommit(snapshot: Snapshot, workTree: WorkTree, commit: string): Promise<void> {
  const listing = await workTree.git("ls-tree", "-r", "-z", "--end-of-options", commit);
  const entries = [...listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g)]
    .map(([, mode, id, name]) => ({ mode, id: id!, path: join(workTree.top, name!) }));
  const contents = await workTree.readBlobs(
    entries.filter(({ mode, path }) =>
      mode === LINK_MODE || (mode !== SUBMODULE_MODE && /pom\.xml$|\.mvn/.test(path))
    ).map(({ id }) => id),
  );
  for (const { mode, id, path } of entries) {
    const read = () =>
      contents.get(id) ?? workTree.command(["cat-file", "blob", id]).outputSync().stdout;
    if (mode === LINK_MODE) snapshot.links.set(path, new TextDecoder().decode(read()));
    else if (mode !== SUBMODULE_MODE) snapshot.files.set(path, read);
    else {
      // A submodule that is not checked out has no files on either side of a comparison.
      const submodule = workTree.submodule(path);
      if (!submodule) continue;
      if (await submodule.hasCommit(id)) await addCommit(snapshot, submodule, id);
      else snapshot.unfetched.set(path, id);
    }
  }
}

function refuseUnfetched({ unfetched }: Snapshot, folder: string): void {
  if (!unfetched.has(folder)) return;
  throw new InputError(`the submodule lacks its earlier commit ${unfetched.get(folder)}`, {
    at: { file: folder },
    hint: "Run `git fetch` in it, with --unshallow if it is a shallow clone.",
  });
}
