import type { PomTree } from "../tree/tree.ts";
import type { ChangesSince } from "../workspace/host.ts";
import { findAffected } from "./find_affected.ts";
import { filesChangedSince, mergeBaseWith, tracksLinks } from "./git.ts";
import { aliasFinder } from "./links.ts";

export async function changesSince(since: string, tree: PomTree): Promise<ChangesSince> {
  const { folder } = tree.root;
  const [base, paths, hasLinks] = await Promise.all([
    mergeBaseWith(since, folder),
    filesChangedSince(since, folder),
    tracksLinks(folder),
  ]);
  let finder: ChangesSince["aliasesOf"] | undefined;
  return {
    base,
    paths,
    hasLinks,
    aliasesOf: (path) => (finder ??= aliasFinder(tree))(path),
    findAffected: (options) => findAffected(tree, { ...options, since }),
  };
}
