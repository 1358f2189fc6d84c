import { artifactKey, dependencyKey } from "../../../model/merge/keys.ts";
import type { ModelNode } from "../../../model/node.ts";
import { MANAGED_DEPENDENCIES } from "../../../model/stages/management.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No list of dependencies in the POM may have the same dependency twice.",
    why: "The last declaration wins, so an edit to the first does nothing.",
    configuration: "<banDuplicatePomDependencyVersions/>",
    finding: "org.example:json:jar is declared already on line 4",
  },
  parameters: {},
  check: (_, module, { isBefore }) =>
    [module.raw, ...module.raw.list("profiles")]
      .flatMap((
        holder,
      ) => [
        holder.list("dependencies"),
        isBefore("3.0.0") ? [] : holder.list(...MANAGED_DEPENDENCIES),
      ])
      .flatMap((list) => [...Map.groupBy(list, dependencyKey).values()])
      .flatMap(([first, ...repeats]) => {
        // In Maven the last declaration wins, so a repeat that differs is for a person to settle.
        const isExact = repeats.every((one) => contentOf(one) === contentOf(first!));
        return repeats.map((node) => ({
          subject: artifactKey(node),
          message: `${dependencyKey(node)} is declared already on line ${
            module.locationOf(first).line
          }`,
          at: module.locationOf(node),
          advice: isExact ? "Remove this repeat." : "They differ: keep the one that is meant.",
          fixes: isExact ? [{ kind: "drop", node } as const] : undefined,
        }));
      }),
});

function contentOf({ name, value, children }: ModelNode): string {
  return JSON.stringify([name, value, ...children.map(contentOf).sort()]);
}
