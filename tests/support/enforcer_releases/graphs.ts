import { compareVersions } from "../../../lib/version/compare.ts";
import { bans, list, rule } from "../enforcer_cases.ts";
import { GRAPH_CASES } from "../graph_cases.ts";
import * as x from "../poms.ts";
import { enforcerAt, type Files, on, reactorOf } from "./projects.ts";

const needs = x.dependencies;
const direct = { searchTransitive: "false" };
const bansDirect = (...patterns: string[]) =>
  rule("bannedDependencies", direct, list("excludes", ...patterns));
const KINDS: Record<string, Record<string, string>> = {
  compile: {},
  runtime: { scope: "runtime" },
  provided: { scope: "provided" },
  test: { scope: "test" },
  optional: { optional: "true" },
};

/** Each rule runs on each module, from the release that has the rule and its parameters. */
export const GRAPH_RULES: readonly (readonly [rule: string, since?: string])[] = [
  [bans("g:leaf:2")],
  [bans("g:leaf:[1]")],
  [bans("g:leaf:*:*:test")],
  [bans("g:leaf:*:*:compile")],
  [bans("*:*:*:*:runtime", "g:leaf:*:*:provided")],
  [bans("*:*:*:war", "g:*:*:jar:*:lin?x")],
  [bans("*:*:*:test-jar")],
  [bans("g:old", "g:renumbered:[1]")],
  [bans("g:nearest")],
  [bans("g:stamped:[1-SNAPSHOT]"), "3.0.0"],
  [bansDirect("g:old", "g:renumbered:[1]")],
  [bansDirect("g:leaf")],
  [bansDirect("g:leaf:[2]")],
  [bansDirect("g:leaf:(,1]")],
  [bansDirect("*:*:*:*:test", "*:*:*:test-jar")],
  [rule("banTransitiveDependencies")],
  [rule("banTransitiveDependencies", {}, list("excludes", "g:leaf:[1]", "g:extra"))],
  [rule("banTransitiveDependencies", {}, list("excludes", "g:wants2"))],
  [rule("requireSameVersions", {}, list("dependencies", "g:leaf", "g:wants?"))],
  [rule("requireSameVersions", {}, list("dependencies", "g:(leaf|old)", "g:wants[12]"))],
  [rule("requireReleaseDeps")],
  [rule("requireReleaseDeps", direct)],
  [rule("requireReleaseDeps", {}, list("excludes", "g:draft"))],
  [rule("requireReleaseDeps", {}, list("excludes", "g:draft:jar"))],
  [rule("requireReleaseDeps", {}, list("excludes", "g:*:1-SNAPSHOT"))],
  // Before 3.0.0, these two change the project's artifacts under the rules that run after them.
  [rule("dependencyConvergence")],
  [rule("dependencyConvergence", { uniqueVersions: "true" })],
  [rule("dependencyConvergence", {}, list("excludes", "g:leaf")), "3.2.1"],
  [rule("dependencyConvergence", {}, list("includes", "g:leaf:*:*:compile")), "3.2.1"],
  [rule("dependencyConvergence", { excludedScopes: "runtime" }), "3.3.0"],
  [rule("requireUpperBoundDeps")],
  [rule("requireUpperBoundDeps", {}, list("excludes", "g:leaf")), "3.0.0-M1"],
  [rule("requireUpperBoundDeps", {}, "<excludedScopes/>"), "3.3.0"],
  [rule("requireUpperBoundDeps", { excludedScopes: "runtime,test" }), "3.3.0"],
  [rule("requireReleaseDeps", {}, list("excludes", "g:*"), list("includes", "g:draft"))],
  [rule("requireReleaseDeps", {}, list("includes", "g:draft"))],
  [rule("banDynamicVersions", { excludedScopes: "test" }), "3.2.1"],
  [rule("banDynamicVersions", { excludedScopes: "system", excludeOptionals: "true" }), "3.2.1"],
  [rule("banDynamicVersions", { excludedScopes: "test" }, list("ignores", "g:leaf")), "3.2.1"],
  [rule("banDynamicVersions", { verbose: "true" }), "3.5.0"],
  // A crash hides the executions after it, and some releases crash on these.
  [rule("banDynamicVersions"), "3.2.1"],
];

/** The body of each module's POM. */
export const GRAPHS: Record<string, string> = {
  ...GRAPH_CASES,
  ...Object.fromEntries(
    Object.entries(KINDS).flatMap(([kind, fields]) => [
      [`higher-${kind}`, needs("wants1:1", on("wants2:1", fields))],
      [`lower-${kind}`, needs(on("wants1:1", fields), "wants2:1")],
      [`both-${kind}`, needs(on("both:1", fields))],
      [`direct-${kind}`, needs(on("leaf:1", fields), "wants2:1")],
      [`managed-${kind}`, x.managed(on("leaf:1", fields)) + needs("wants2:1")],
      [
        `managed-between-${kind}`,
        x.managed(on("wants2:1", fields)) + needs("wants1:1", "far2:1"),
      ],
      [`snapshot-${kind}`, needs(on("wants-draft:1", fields))],
      [`range-${kind}`, needs(on("below2:1", fields))],
    ]),
  ),
  "plain": needs("leaf:1"),
  "declared-too": needs("wants1:1", "leaf:1"),
  "declared-for-tests": needs("wants1:1", on("leaf:1", { scope: "test" })),
  "managed-up": x.managed("leaf:3") + needs("both:1"),
  "managed-but-direct": x.managed("leaf:3") + needs("leaf:1", "wants2:1"),
  "managed-range": x.managed("leaf:[1,2)") + needs("wants2:1"),
  "range-managed": x.managed("leaf:1") + needs("below2:1"),
  "direct-relocated": needs("old:1"),
  "relocated-behind": needs("wants-old:1", "wants2:1"),
  "other-classifier": needs("leaf:1", "linux2:1"),
  "runtime-higher": needs("wants1:1", "runs2:1"),
  "provided-behind": needs("leaf:1", "provides2:1"),
  "provided-behind-runtime": needs("leaf:1", on("provides2:1", { scope: "runtime" })),
  "provided-nearer": needs("provides2:1", "far2:1", "extra:2"),
  "direct-snapshot": needs("draft:1-SNAPSHOT"),
  "direct-stamped": needs("stamped:1-SNAPSHOT"),
  "direct-stamp": needs("stamped:1-20260101.120000-1"),
  "snapshot-loses": needs("draft:1", "wants-draft:1"),
  "snapshot-managed": x.managed("draft:1") + needs("wants-draft:1"),
  "snapshot-optional-behind": needs("may-want-draft:1"),
  "unreleased": x.tags({ version: "2-SNAPSHOT" }) + needs("wants2:1"),
  "on-unreleased": needs("leaf:1", "unreleased:2-SNAPSHOT"),
  "on-unreleased-tests": needs(on("unreleased:2-SNAPSHOT", { type: "test-jar", scope: "test" })),
};

export function graphRulesOf(release: string): string[] {
  return GRAPH_RULES.filter(([, since = "0"]) => compareVersions(release, since) >= 0)
    .map(([one]) => one);
}

/** Each module has an execution `e0`, `e1`… for each rule that the release has. */
export function graphsAt(release: string, graphs = GRAPHS): Files {
  const executions = graphRulesOf(release).map((one) => x.nest("rules", one));
  return reactorOf(
    Object.fromEntries(
      Object.entries(graphs).map((
        [name, body],
      ) => [name, x.project(name, x.parent("root:1"), body)]),
    ),
    x.plugins(enforcerAt(release, ...executions)),
  );
}
