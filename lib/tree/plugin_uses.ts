import { pluginKey } from "../model/merge/keys.ts";
import type { ModelNode } from "../model/node.ts";
import type { Pom } from "./pom.ts";
import { hasOutsideParent } from "./possible_values.ts";

/** One declaration of a plugin that counts in a module. */
export interface PluginUse {
  readonly plugin: ModelNode;
  readonly isInherited: boolean;
  /** The plugin, its executions and its report sets, as far as the module inherits them. */
  readonly parts: readonly ModelNode[];
}

/** A module's own and inherited plugins under any profile, with what manages them. */
export function pluginUses(pom: Pom, fits: (plugin: ModelNode) => boolean): PluginUse[] {
  const usesAt = (...path: string[]) =>
    pom.lineage.flatMap((owner) =>
      [owner.raw, ...owner.raw.list("profiles")].flatMap((holder) => holder.list(...path))
        .filter(fits).map((plugin) => {
          const isInherited = owner !== pom;
          const parts = [plugin, ...plugin.list("executions"), ...plugin.list("reportSets")]
            .filter((part) =>
              !isInherited || (part.text("inherited") ?? plugin.text("inherited")) !== "false"
            );
          return { plugin, isInherited, parts };
        })
    ).filter(({ parts }) => parts.length > 0);
  const declared = [...usesAt("build", "plugins"), ...usesAt("reporting", "plugins")];
  const managed = usesAt("build", "pluginManagement", "plugins").filter(({ plugin }) =>
    hasOutsideParent(pom) || declared.some((use) => pluginKey(use.plugin) === pluginKey(plugin))
  );
  return [...declared, ...managed];
}
