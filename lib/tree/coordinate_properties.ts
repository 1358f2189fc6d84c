import type { ModelNode } from "../model/node.ts";
import { closure } from "./closure.ts";
import { coordinatesInString } from "./coordinate_strings.ts";
import type { Reference } from "./references.ts";
import type { PomTree } from "./tree.ts";

/** For a placeholder such as `${tool}`, each `g:a:v` that some POM or profile gives it. */
export type CoordinateProperties = (placeholder: string) => ModelNode[];

export function coordinateProperties(tree: PomTree): CoordinateProperties {
  const definitions = Map.groupBy(
    tree.poms.flatMap(({ raw }) => [raw, ...raw.list("profiles")])
      .flatMap((holder) => holder.list("properties")),
    ({ name }) => `\${${name}}`,
  );
  const known = new Map<string, ModelNode[]>();
  return (placeholder) =>
    known.getOrInsertComputed(placeholder, () => {
      const properties = closure(
        definitions.get(placeholder) ?? [],
        ({ value }) => definitions.get(value ?? "") ?? [],
      );
      return [...properties].flatMap((property) => coordinatesInString(property) ?? []);
    });
}

/** Adds the artifacts that a plugin's parameter takes whole from a property. */
export function withCoordinateProperties(
  references: readonly Reference[],
  coordinatesOf: CoordinateProperties,
): Reference[] {
  const artifactsIn = ({ value, children }: ModelNode): ModelNode[] =>
    value?.startsWith("${") ? coordinatesOf(value) : children.flatMap(artifactsIn);
  const added = references.filter(({ kind }) => kind === "plugin").flatMap((plugin) =>
    artifactsIn(plugin.node).map((node): Reference => ({
      ...plugin,
      kind: "plugin configuration",
      node,
    }))
  );
  return [...references, ...added];
}
