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
  const path: T[] = [];
  const follow = (reference: ModelNode) => {
    if (!byArtifactId.has(reference.text("artifactId"))) return;
    for (const target of targets(reference)) {
      if (done.has(target)) continue;
      if (!path.includes(target)) visit(target);
      else if (target !== path.at(-1)) {
        // Maven forgives a cycle through a plugin or a parent, but not one of dependencies.
        const cycle = [...path.slice(path.indexOf(target)), target];
        if (!isDependencyCycle(cycle, targets)) continue;
        const names = cycle.map(({ model }) => artifactKey(model));
        throw new InputError(`modules depend on each other: ${names.join(" -> ")}`, {
          at: reference.location,
        });
      }
    }
  };
  const visit = (project: T) => {
    const { model } = project;
    path.push(project);
    model.list("dependencies").forEach(follow);
    model.only("parent").children.forEach(follow);
    model.list("build", "plugins").forEach((plugin) => {
      follow(plugin);
      plugin.list("dependencies").forEach(follow);
    });
    model.list("build", "extensions").forEach(follow);
    done.add(path.pop()!);
  };
  for (const project of projects) if (!done.has(project)) visit(project);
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
