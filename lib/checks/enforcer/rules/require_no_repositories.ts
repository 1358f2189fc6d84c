import { idKey } from "../../../model/merge/keys.ts";
import { repositoryOf } from "../../../model/repository.ts";
import { flag, texts } from "../../../model/parameter_readers.ts";
import { shownUrl } from "../../../resolve/repository/remotes.ts";
import { rule } from "../rule.ts";

/** Older releases read the module's POM and its parents, in place of the reactor's POMs. */
const READS_REACTOR = "3.0.0-M2";

export default rule({
  help: {
    what: "No POM of the build may name a repository, other than those of the settings' active " +
      "profiles.",
    why: "A repository in a published POM is asked by every build that uses the artifact, long " +
      "after it has gone.",
    configuration: "<requireNoRepositories/>",
    finding: 'the repository "vendor" may not be named in a POM',
  },
  parameters: {
    banRepositories: flag(true),
    banPluginRepositories: flag(true),
    allowedRepositories: texts([]),
    allowedPluginRepositories: texts([]),
    allowSnapshotRepositories: flag(false),
    allowSnapshotPluginRepositories: flag(false),
  },
  isGlobal: ({ isBefore }) => !isBefore(READS_REACTOR),
  check(settings, current, { isBefore }) {
    const { reactor, environment } = current;
    const poms = isBefore(READS_REACTOR)
      ? current.project.lineage.map(({ file }) => ({ module: current, raw: file.raw }))
      : reactor.map((module) => ({ module, raw: module.raw }));
    const { settingsProfiles, activeProfiles, inactiveProfiles } = environment;
    const active = activeProfiles.difference(inactiveProfiles);
    const banned = (list: string, allowed: readonly string[], allowSnapshots: boolean) => {
      const inSettings = settingsProfiles.filter((profile) =>
        !isBefore("3.2") && active.has(idKey(profile))
      )
        .flatMap((profile) => profile.list(list)).map(idKey);
      return poms.flatMap(({ module, raw }) =>
        raw.list(list).filter((node) =>
          ![...allowed, ...inSettings].includes(idKey(node)) &&
          !(allowSnapshots && !repositoryOf(node).releases.enabled)
        ).map((node) => ({
          module: module.id,
          subject: idKey(node),
          value: shownUrl(node.text("url") ?? ""),
          message: `the ${node.name} "${idKey(node)}" may not be named in a POM`,
          at: module.locationOf(node.get("id"), node),
          advice: "Move it to settings.xml.",
        }))
      );
    };
    return [
      ...settings.banRepositories
        ? banned("repositories", settings.allowedRepositories, settings.allowSnapshotRepositories)
        : [],
      ...settings.banPluginRepositories
        ? banned(
          "pluginRepositories",
          settings.allowedPluginRepositories,
          settings.allowSnapshotPluginRepositories,
        )
        : [],
    ];
  },
});
