import { basename, dirname, isAbsolute, join } from "node:path";
import { follow } from "../../source/paths.ts";
import type { ModuleContext } from "../module_context.ts";

/** Maven tidies a relative path, but hands an absolute one to a rule as written (`FileConverter`). */
export function keepsDots(written: string): boolean {
  return isAbsolute(written) && /[\\/]\.\.?([\\/]|$)/.test(written);
}

/**
 * The file that a rule's parameter names. The system follows a `..` that Maven has kept: it leaves
 * the target of a symbolic link, and leads nowhere from a folder that is missing.
 */
export function fileNamed(written: string, module: ModuleContext): string {
  const { folder, files } = module;
  const [, before, after = ""] = /^(.*?)[\\/]\.\.([\\/].*)?$/s.exec(written) ?? [];
  // Windows tidies every path itself.
  if (!before || !written.startsWith("/")) return follow(folder, written);
  const left = follow(folder, before);
  const kind = files.kind(left);
  if (kind !== "folder") return kind ? join(left, basename(written)) : left;
  const above = dirname(files.identity(left));
  const isLinked = above !== files.identity(dirname(left));
  return fileNamed((isLinked ? above : dirname(left)) + after, module);
}
