import { coordinatesOf } from "../model/coordinates.ts";
import { artifactKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import { InputError } from "../source/input_error.ts";
import { isRange } from "../version/range.ts";

/**
 * Projects in the order in which Maven builds them: each after those that it needs.
 *
 * @param projects Each aggregator after its modules, as Maven collects them.
 */
export function inReactorOrder<T extends { readonly model: ModelNode }>(
  projects: readonly T[],
): T[] {
  if (projects.length < 2) return [...projects];
  const byArtifactId = Map.groupBy(projects, ({ model }) => model.text("artifactId"));
  const targets = (reference: ModelNode) => {
    const namesakes = byArtifactId.get(reference.text("artifactId"));
    if (!namesakes) return [];
    const { groupId, version } = coordinatesOf(reference);
    return namesakes.filter(({ model }) =>
      model.text("groupId") === groupId &&
      (version === "" || isRange(version) || model.text("version") === version)
    );
  };
  const done = new Set<T>();
  const visit = (project: T, trail: readonly T[]) => {
    const { model } = project;
    const tools = [
      ...model.list("build", "plugins").flatMap((
        plugin,
      ) => [plugin, ...plugin.list("dependencies")]),
      ...model.list("build", "extensions"),
    ];
    const path = [...trail, project];
    for (
      const reference of [...model.list("dependencies"), ...model.only("parent").children, ...tools]
    ) {
      for (const target of targets(reference)) {
        // Maven forgives a cycle through a plugin or a parent, but not one of dependencies.
        if (!path.includes(target)) { if (!done.has(target)) visit(target, path); }
        else if (
          target !== project &&
          isDependencyCycle([...path.slice(path.indexOf(target)), target], targets)
        ) {
          const names = [...path.slice(path.indexOf(target)), target].map((one) =>
            artifactKey(one.model)
          );
          throw new InputError(`modules depend on each other: ${names.join(" -> ")}`, {
            at: reference.location,
          });
        }
      }
    }
    done.add(project);
  };
  for (const project of projects) if (!done.has(project)) visit(project, []);
  return [...done];
}

function isDependencyCycle<T extends { readonly model: ModelNode }>(
  cycle: readonly T[],
  targets: (reference: ModelNode) => readonly T[],
): boolean {
  return cycle.slice(1).every((next, i) =>
    cycle[i]!.model.list("dependencies").flatMap(targets).includes(next)
  );
}
