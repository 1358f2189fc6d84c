import { artifactKey } from "../../../model/merge/keys.ts";
import { flag } from "../../../model/parameter_readers.ts";
import type { Violation } from "../../rule_result.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "All modules must have one version, a parent in the reactor, and that version of each " +
      "other.",
    why: "A module that names an old version of a sibling is built against a published jar, " +
      "and not against the sources beside it.",
    configuration: "<reactorModuleConvergence/>",
    finding: "the project com.acme:cart is at 0.9, but the build is at 1.0-SNAPSHOT",
  },
  parameters: { ignoreModuleDependencies: flag(false) },
  isGlobal: true,
  check({ ignoreModuleDependencies }, { reactor }) {
    const ids = new Set(reactor.map(({ id }) => id));
    const wanted = reactor[0]!.version;
    return reactor.flatMap((module) => {
      const parent = module.isRoot ? undefined : module.model.get("parent");
      const isOrphan = !module.isRoot && !(parent && ids.has(artifactKey(parent)));
      const references = [
        module.model,
        ...parent && !isOrphan ? [parent] : [],
        ...ignoreModuleDependencies ? [] : module.model.list("dependencies"),
      ].filter((node) => ids.has(artifactKey(node)) && node.text("version") !== wanted);
      const violations: Violation[] = references.map((node) => ({
        subject: artifactKey(node),
        message: `the ${node.name} ${artifactKey(node)} is at ${
          node.text("version")
        }, but the build is at ${wanted}`,
        at: module.locationOf(node.get("version")),
        advice: `Change it to ${wanted}.`,
      }));
      if (isOrphan) {
        violations.push({
          subject: module.id,
          message: `${module.id} has no parent in this build`,
          at: module.locationOf(parent),
          advice: "Give it one of the build's POMs as its parent.",
        });
      }
      return violations.map((violation) => ({ ...violation, module: module.id }));
    });
  },
});
