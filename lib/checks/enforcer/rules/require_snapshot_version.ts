import { flag } from "../../../model/parameter_readers.ts";
import { releaseKindViolations } from "../release_kind.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The module, and by default its parent, must be a snapshot.",
    why: "An everyday build must not replace a release.",
    configuration: "<requireSnapshotVersion/>",
    finding: "com.acme:shop:1.0 is not a snapshot",
  },
  parameters: { failWhenParentIsRelease: flag(true) },
  check: (settings, module) =>
    [module.model, settings.failWhenParentIsRelease ? module.model.get("parent") : undefined]
      .flatMap((node) => releaseKindViolations(module, node, "snapshot")),
});
