import { requiredText } from "../../../model/parameter_readers.ts";
import { VALUE_PARAMETERS, valueViolations } from "../required_value.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "An environment variable must be set, and match `regex` if there is one.",
    why: "Without it, the build fails late or uses the placeholder as the value.",
    configuration: `<requireEnvironmentVariable>
  <variableName>SHOP_DEPLOY_KEY</variableName>
</requireEnvironmentVariable>`,
    finding: "the environment variable SHOP_DEPLOY_KEY is not set",
  },
  parameters: { variableName: requiredText, ...VALUE_PARAMETERS },
  isGlobal: true,
  check({ variableName: name, ...settings }, { environment }, { at }) {
    const known = environment.systemProperties;
    const spelled = known.get("file.separator") === "\\" ? name.toUpperCase() : name;
    return valueViolations(
      settings,
      known.get(`env.${spelled}`),
      `the environment variable ${name}`,
      {
        subject: name,
        at,
        advice: "Set it.",
      },
    );
  },
});
