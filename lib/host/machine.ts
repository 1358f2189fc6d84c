import type { Machine } from "../checks/check_session.ts";
import { Memos } from "../jvm/memo.ts";
import { Roots } from "../jvm/roots.ts";
import { type Cache, NO_CACHE } from "../source/cache.ts";
import { DISK, modifiedAt, sizeOf } from "./disk.ts";
import type { Invocation } from "./invocation.ts";
import { jdkFinder } from "./jdks.ts";
import { mavenOf } from "./maven_version.ts";
import { pieceReader } from "./pieces.ts";

/** The part of a machine that reads classes. */
export function classReaders(
  jdk?: string,
  system?: ReadonlyMap<string, string>,
  toolchains?: readonly string[],
  cache: Cache = NO_CACHE,
): Pick<Machine, "roots" | "jdks"> {
  const disk = { files: DISK, open: pieceReader(), memos: new Memos(cache) };
  return { roots: new Roots(disk), jdks: jdkFinder(disk, jdk, system, toolchains) };
}

/** @param mavenVersion Stands in for that of the wrapper, which in turn does for the installed one. */
export function machineFor(
  invocation: Invocation,
  mavenVersion?: string,
  jdk?: string,
  cache?: Cache,
): Machine {
  return {
    files: DISK,
    sizeOf,
    modifiedAt,
    ...classReaders(
      jdk,
      invocation.environment.systemProperties,
      invocation.toolchainsFiles.map(({ path }) => path),
      cache,
    ),
    maven: () => mavenOf(invocation, mavenVersion),
  };
}
