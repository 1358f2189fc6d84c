import { isRange } from "../../../version/range.ts";
import { located, optionalTexts } from "../../../model/parameter_readers.ts";
import { describeRequirement, satisfies } from "../patterns.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The POM must say in `<prerequisites>` which Maven it needs.",
    why: "Users of a plugin otherwise get a linkage error in place of a clear message.",
    configuration: "<requirePrerequisite/>",
    finding: "com.acme:shop has no <prerequisites>",
  },
  parameters: { packagings: optionalTexts, mavenVersion: located },
  check({ packagings, mavenVersion }, module) {
    const packaging = module.model.text("packaging") ?? "jar";
    if (packaging === "pom" || (packagings && !packagings.includes(packaging))) return [];
    const prerequisites = module.model.get("prerequisites");
    const least = prerequisites?.text("maven") ?? "2.0";
    const fits = !mavenVersion ||
      (!isRange(least) && satisfies(mavenVersion.value, least, mavenVersion.location));
    return prerequisites && fits ? [] : [{
      subject: module.id,
      message: prerequisites
        ? `the prerequisite Maven ${least} is not ${describeRequirement(mavenVersion!.value)}`
        : `${module.id} has no <prerequisites>`,
      at: module.locationOf(prerequisites?.get("maven"), prerequisites),
      advice: "Give the least Maven that it needs in <prerequisites><maven>.",
    }];
  },
});
