import { idKey } from "../../../model/merge/keys.ts";
import { suggest } from "../../../source/suggest.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "Each profile that `-P` or the settings name must be defined somewhere.",
    why: "Maven 3 only warns of a mistyped profile, and builds without it.",
    configuration: "<requireProfileIdsExist/>",
    finding: 'there is no profile "relase"',
  },
  parameters: {},
  isGlobal: true,
  check(_, { reactor, environment }, { at }) {
    const { activeProfiles, inactiveProfiles, settingsProfiles } = environment;
    const files = new Set(
      reactor.flatMap(({ project }) => project.lineage).map(({ file }) => file),
    );
    const known = new Set(
      [...settingsProfiles, ...[...files].flatMap(({ raw }) => raw.list("profiles"))].map(idKey),
    );
    return [...activeProfiles.union(inactiveProfiles).difference(known)].map((id) => ({
      subject: id,
      message: `there is no profile "${id}"`,
      at,
      advice: suggest(id, known) ?? "Leave it out of -P.",
    }));
  },
});
