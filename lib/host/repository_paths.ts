import { dirname, isAbsolute } from "node:path";
import { isWithin, portablePath } from "../source/paths.ts";
import { workingFolder } from "./disk.ts";
import { workTreeOf } from "./work_tree.ts";
import { isPermissionError } from "./terminal.ts";

/**
 * A path from the top of its git work tree, which is how GitHub places annotations and SARIF
 * results. The working folder's work tree goes first, since a submodule has one of its own.
 *
 * @returns Undefined outside git, or if Deno may not look at the folders above.
 */
export function pathInRepository(path: string): string | undefined {
  if (!isAbsolute(path)) return undefined;
  try {
    const own = workTreeOf(workingFolder());
    const top = own && isWithin(own, path) ? own : workTreeOf(dirname(path));
    return top && portablePath(top, path);
  } catch (error) {
    if (!isPermissionError(error)) throw error;
  }
}
