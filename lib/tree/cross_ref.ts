import type { Finding } from "../source/finding.ts";
import type { Warning } from "../source/input_error.ts";
import { chosenModules } from "./chosen_modules.ts";
import { type Module, opened, type Tree } from "./tree.ts";
import { warnOfUnknownIds } from "./unknown_ids.ts";
import { isStale, unknowable, type Usage, usagesOf } from "./usages.ts";

/** A reference to an artifact that the reactor builds at another version. */
export interface Mismatch extends Finding {
  /** The version or range that the reference resolves to. */
  readonly referenced: string;
  /** The version that the reactor builds. */
  readonly built: string;
}

/** Options of `crossRef`. */
export interface CrossRefOptions {
  /** Reports only the references of these modules, which may be named as for `-pl`. */
  readonly modules?: readonly (Module | string)[];
  /** Hears of each reference that cannot be checked. */
  readonly onWarning?: (warning: Warning) => void;
}

/**
 * Finds each reference to an artifact that the reactor builds at another version, in the order of
 * the modules and their lines.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { crossRef, loadTree } from "@pomtools/cli/mod";
 *
 * const [stale] = crossRef(await loadTree("testdata/shop/pom.xml"));
 * assert.equal(stale?.subject, "com.acme.shop:shop-api");
 * ```
 *
 * @param tree The reactor to check.
 * @param options The modules, and where the warnings go.
 */
export function crossRef(tree: Tree, options: CrossRefOptions = {}): Mismatch[] {
  const reactor = opened(tree);
  const ids = options.modules &&
    new Set(chosenModules(reactor, options.modules).map(({ id }) => id));
  const usages = usagesOf(reactor);
  for (const { id, version, versionNode, target } of unknowable(usages)) {
    options.onWarning?.({
      message: `cannot compare ${id} at ${version} with ${target!.version}: ` +
        "the reactor does not define that",
      at: versionNode.location,
    });
  }
  for (const warning of warnOfUnknownIds(usages, reactor.poms, "it is not checked")) {
    options.onWarning?.(warning);
  }
  const position = new Map(reactor.poms.map((pom, i) => [pom, i]));
  return usages.filter((usage) => isStale(usage) && (!ids || ids.has(usage.user.id)))
    .sort((a, b) =>
      position.get(a.reference.pom)! - position.get(b.reference.pom)! ||
      a.versionNode.origin!.start - b.versionNode.origin!.start
    )
    .map(mismatchOf);
}

function mismatchOf({ reference, user, id, version, versionNode, target }: Usage): Mismatch {
  const { file, line } = versionNode.location!;
  const built = target!.version;
  const kind = reference.managed && reference.kind === "plugin" ? "managed plugin" : reference.kind;
  const through = versionNode.hasPlaceholder ? ` (${versionNode.value})` : "";
  const inChild = user === reference.pom ? "" : ` in ${user.artifactId}`;
  return {
    check: "xref",
    rule: "version-mismatch",
    severity: "error",
    message: `${kind} ${id} is at ${version}${through}${inChild}, but the reactor builds ${built}`,
    subject: id,
    module: user.id,
    file,
    line,
    referenced: version,
    built,
  };
}
