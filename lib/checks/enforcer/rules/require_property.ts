import { text } from "../../../model/parameter_readers.ts";
import { isLonePlaceholder } from "../../../model/plugin_parameters.ts";
import { NotRun } from "../../rule_result.ts";
import { requireSettled } from "../earlier_goals.ts";
import { VALUE_PARAMETERS, valueViolations } from "../required_value.ts";
import { ParameterFailure, rule } from "../rule.ts";

export default rule({
  help: {
    what: "A property, or an expression such as `project.url`, must have a value that matches " +
      "`regex`, if there is one. The value may be a secret, so it is never shown.",
    why: "An unset property stays in the output as `${name}`.",
    configuration: `<requireProperty>
  <property>stage</property>
  <regex>test|live</regex>
</requireProperty>`,
    finding: "the property stage does not match test|live",
  },
  parameters: { property: text, ...VALUE_PARAMETERS },
  async check({ property, ...settings }, module, context) {
    const { at } = context;
    if (!property) throw new ParameterFailure(`<${context.node.name}> needs <property>`, { at });
    const value = asPluginSees(await module.valueOf(property));
    if (settings.regex && property.startsWith("project.") && value?.startsWith("<")) {
      throw new NotRun(`${property} is no text, and only Java knows how it would be printed`);
    }
    if (value === undefined || settings.regex) requireSettled(property, module, context);
    const definition = module.model.at("properties", property);
    return valueViolations(settings, value, `the property ${property}`, {
      subject: property,
      at: definition && (value === undefined || definition.value === value)
        ? module.locationOf(definition)
        : at,
      advice: `Define it, or pass -D${property}=VALUE.`,
    });
  },
});

/**
 * Maven evaluates a value again from its first placeholder on. If that placeholder ends the value and
 * is unset, Java's `null` takes its place (`PluginParameterExpressionEvaluator#evaluate`).
 */
function asPluginSees(value: string | undefined): string | undefined {
  const start = value?.indexOf("${") ?? -1;
  if (value === undefined || start < 0 || !isLonePlaceholder(value.slice(start))) return value;
  return start === 0 ? undefined : `${value.slice(0, start)}null`;
}
