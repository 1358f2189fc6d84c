import { artifactKey, idKey, pluginKey } from "../../model/merge/keys.ts";
import { MANAGED_PLUGINS } from "../../model/stages/management.ts";
import type { Project } from "../../resolve/project_builder.ts";
import type { Warning } from "../../source/input_error.ts";
import { pluginsOf } from "./configuration.ts";
import { changedKeys } from "./same_content.ts";

/** Warns of changes that this build does not use, but another command line of Maven would. */
export function unseenChanges(before: readonly Project[], after: readonly Project[]): Warning[] {
  const former = new Map(before.map((project) => [artifactKey(project.model), project]));
  const running = new Set(after.flatMap(({ model }) => pluginsOf(model)).map(pluginKey));
  const plugins = new Set<string>();
  const warnings: Warning[] = [];
  for (const { model, file } of after) {
    const old = former.get(artifactKey(model));
    if (!old) continue;
    const managed = model.at(...MANAGED_PLUGINS);
    for (const key of changedKeys(old.model.at(...MANAGED_PLUGINS), managed, pluginKey)) {
      if (!running.has(key)) plugins.add(key);
    }
    const profiles = file.raw.get("profiles");
    for (const id of changedKeys(old.file.raw.get("profiles"), profiles, idKey)) {
      const [profile] = profiles?.withKey(idKey, id) ?? [];
      const isActive = after.flatMap(({ lineage }) => lineage)
        .some((one) => one.file === file && one.profiles.some((active) => idKey(active) === id));
      if (!profile || isActive) continue;
      warnings.push({
        message: `the profile "${id}" has changed, but counts only if it is active (see -P)`,
        at: profile.location,
      });
    }
  }
  return [
    ...warnings,
    ...plugins.values().map((key) => ({
      message: `the managed plugin ${key} has changed, but counts only where it is in the build`,
    })),
  ];
}
