import { flag } from "../../../model/parameter_readers.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Only the topmost POM may have a `distributionManagement`.",
    why: "A module with its own is deployed to another place than the rest of the release.",
    configuration: `<banDistributionManagement>
  <allowSite>true</allowSite>
</banDistributionManagement>`,
    finding: "distributionManagement may not have a <repository> here",
  },
  parameters: {
    allowRepository: flag(false),
    allowSnapshotRepository: flag(false),
    allowSite: flag(false),
    ignoreParent: flag(true),
  },
  check(settings, module) {
    if (module.isRoot && !module.raw.get("parent")) return [];
    const banned = Object.entries({
      repository: settings.allowRepository,
      snapshotRepository: settings.allowSnapshotRepository,
      site: settings.allowSite,
    }).flatMap(([name, allowed]) =>
      allowed ? [] : module.raw.at("distributionManagement", name) ?? []
    );
    return banned.map((node) => ({
      subject: node.name,
      message: `distributionManagement may not have a <${node.name}> here`,
      at: module.locationOf(node),
      advice: "Leave that to the parent.",
    }));
  },
});
