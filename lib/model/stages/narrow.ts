import type { ModelNode } from "../node.ts";
import { MANAGED_DEPENDENCIES } from "./management.ts";

/**
 * The artifactId that an entry manages, or undefined if only interpolation or an import can tell.
 * An entry with a `<systemPath>` is always kept too, as a wrong path makes the whole POM invalid.
 */
function managedId(entry: ModelNode): string | undefined {
  const id = entry.get("artifactId");
  const scope = entry.get("scope");
  const isKept = id?.hasPlaceholder || scope?.hasPlaceholder || scope?.value === "import" ||
    scope?.value === "system" || entry.text("type") === "bom" ||
    entry.get("systemPath") !== undefined;
  return isKept ? undefined : id?.value;
}

/** The indexes of the entries for each artifactId. */
function placesById({ children }: ModelNode): Map<string | undefined, number[]> {
  return Map.groupBy(children.keys(), (place) => managedId(children[place]!));
}

/** The artifactIds that some models depend on, or undefined if an id has a placeholder. */
export function idsUsedBy(
  ...models: readonly ModelNode[]
): ReadonlySet<string | undefined> | undefined {
  const ids = new Set<string | undefined>();
  for (const model of models) {
    for (const dependency of model.list("dependencies")) {
      const id = dependency.get("artifactId");
      if (id?.hasPlaceholder) return undefined;
      ids.add(id?.value);
    }
  }
  return ids;
}

/**
 * Drops the managed entries that cannot apply to any of the `used` artifactIds. This is only for
 * speed, and no stage of Maven's: a dependency's management acts on that POM's own dependencies
 * alone, yet often has a hundred times as many entries.
 */
export function narrowManagement(
  model: ModelNode,
  used?: ReadonlySet<string | undefined>,
): ModelNode {
  if (!used) return model;
  return model.update(MANAGED_DEPENDENCIES, (list) => {
    const places = list.deriveFromItems(placesById);
    const kept = [...new Set([undefined, ...used])].flatMap((id) => places.get(id) ?? []);
    return list.withChildren(kept.sort((a, b) => a - b).map((place) => list.children[place]!));
  });
}
