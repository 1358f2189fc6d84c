import type { PomTree } from "../tree/tree.ts";
import type { ChangesSince } from "../workspace/host.ts";
import { findAffected } from "./find_affected.ts";
import { filesChangedSince, mergeBaseWith } from "./git.ts";
import { aliasFinder } from "./links.ts";

export async function changesSince(since: string, tree: PomTree): Promise<ChangesSince> {
  const { folder } = tree.root;
  const [base, paths] = await Promise.all([
    mergeBaseWith(since, folder),
    filesChangedSince(since, folder),
  ]);
  let finder: ChangesSince["aliasesOf"] | undefined;
  return {
    base,
    paths,
    aliasesOf: (path) => (finder ??= aliasFinder(tree))(path),
    findAffected: (options) => findAffected(tree, { ...options, since }),
  };
}
