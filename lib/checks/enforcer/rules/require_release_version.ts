import { flag } from "../../../model/parameter_readers.ts";
import { releaseKindViolations } from "../release_kind.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The module, and by default its parent, must be a release.",
    why: "A release job must not publish a snapshot.",
    configuration: "<requireReleaseVersion/>",
    finding: "com.acme:shop:1.0-SNAPSHOT is not a release",
  },
  parameters: { failWhenParentIsSnapshot: flag(true) },
  check: (settings, module) =>
    [module.model, settings.failWhenParentIsSnapshot ? module.model.get("parent") : undefined]
      .flatMap((node) => releaseKindViolations(module, node, "release")),
});
