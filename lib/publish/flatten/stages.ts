import type { Stages } from "../../model/builder.ts";
import { dependencyKey } from "../../model/merge/keys.ts";
import { XPP3_MERGER } from "../../model/merge/mergers.ts";
import { always, dominantFirst, mergeRecords } from "../../model/merge/rules.ts";

const management = always((own, added) =>
  mergeRecords(own, added, { dependencies: dominantFirst(dependencyKey) })
);

/**
 * How the plugin builds the model that `expand` takes its elements from. A profile gives only its
 * properties and the managed versions that the POM lacks, since its dependencies stay in the
 * flattened profile (`FlattenMojo#createEffectivePomImpl`,
 * `DirectDependenciesInheritanceAssembler`).
 */
export function flatteningStages(inheritsDependencies: boolean): Stages {
  const { injectProfile, inherit } = XPP3_MERGER;
  return {
    name: `flatten ${inheritsDependencies}`,
    injectProfile: (model, profile) =>
      injectProfile(model, profile.only("properties"))
        .with(management(model.get("dependencyManagement"), profile.get("dependencyManagement"))),
    inherit: (child, parent, folder) =>
      inherit(child, inheritsDependencies ? parent : parent.without("dependencies"), folder),
  };
}
