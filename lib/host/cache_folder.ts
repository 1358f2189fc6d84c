import { dirname, join, sep } from "node:path";
import { absolute, reasonOf } from "./disk.ts";
import type { Invocation } from "./invocation.ts";
import { PROBE } from "./probe.ts";
import { mayWrite } from "./system.ts";

/** Ignores `-D`, so that no project's `.mvn` can move the cache. */
export function cacheFolderOf(
  { machineProperties }: Pick<Invocation, "machineProperties">,
): { path: string; source: string } {
  const variable = (name: string) => machineProperties.get(`env.${name}`);
  const own = variable("POMTOOLS_CACHE");
  if (own) return { path: absolute(own), source: "POMTOOLS_CACHE" };
  const source = ["XDG_CACHE_HOME", "LOCALAPPDATA"].find(variable);
  // A container's user without an account has the root folder for a home.
  const caches = source
    ? variable(source)!
    : join(machineProperties.get("user.home") ?? sep, ".cache");
  return { path: absolute(join(caches, "pomtools")), source: source ?? "by default" };
}

/** Why nothing can be written into a folder, which need not exist yet. It leaves no trace. */
export function whyUnwritable(folder: string): string | undefined {
  if (!mayWrite(folder)) return undefined;
  if (!PROBE.kind(folder) && dirname(folder) !== folder) return whyUnwritable(dirname(folder));
  try {
    Deno.removeSync(Deno.makeTempDirSync({ dir: folder }));
  } catch (error) {
    return reasonOf(error);
  }
}

/**
 * A cache among the temporary files, for when the usual one cannot be written. It outlasts the run,
 * as a printed classpath must. Undefined if no temporary folder can be made either.
 */
export function temporaryCache(): string | undefined {
  let fresh: string;
  try {
    fresh = Deno.makeTempDirSync({ prefix: "pomtools-" });
  } catch {
    return undefined;
  }
  const { uid, mode } = Deno.statSync(fresh);
  const lasting = join(dirname(fresh), `pomtools-cache-${uid ?? "user"}`);
  try {
    if (!PROBE.kind(lasting)) Deno.renameSync(fresh, lasting);
    // Anyone can make a folder of that name, and fill it with jars of their own.
    const found = Deno.lstatSync(lasting);
    if (!found.isDirectory || found.uid !== uid || found.mode !== mode) return fresh;
    if (PROBE.kind(fresh)) Deno.removeSync(fresh);
    return lasting;
  } catch {
    return fresh;
  }
}
