import { regex } from "../../../model/parameter_readers.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The project must have a `<url>`, its own or an inherited one, that matches `regex` if " +
      "that is given. The rule is from extra-enforcer-rules.",
    why: "Repositories and reports link to it, and some refuse a release that has none.",
    configuration: "<requireProjectUrl/>",
    finding: "the project has no URL",
  },
  parameters: { regex },
  check({ regex }, module, context) {
    new LibraryRelease(EXTRA_ENFORCER_RULES, module, context).refuseParameters({ message: null });
    const node = module.model.get("url");
    const url = node?.value ?? "";
    if (node && (regex?.test(url) ?? url !== "")) return [];
    return [{
      subject: "project.url",
      message: url ? `the URL ${url} does not match ${regex?.text}` : "the project has no URL",
      at: module.locationOf(node),
      advice: url ? undefined : "Add <url> to the POM or its parent.",
    }];
  },
});
