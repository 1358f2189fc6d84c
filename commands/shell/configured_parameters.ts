import type { Project } from "../../lib/model/building_result.ts";
import { configurationsOf } from "../../lib/model/plugin_parameters.ts";
import { firstOfEachTopic, InputError, type TopicWarning } from "../../lib/source/input_error.ts";
import { unlessBroken } from "../../lib/source/input_errors.ts";
import { activeModules } from "../../lib/workspace/projects.ts";
import type { OpenWorkspace } from "../../lib/workspace/workspace.ts";
import { changesResult, type Goal, GOALS, ignoredMessage } from "./goal_parameters.ts";
import { warn } from "./output.ts";
import { typedProperties } from "./typed_parameters.ts";
import type { BuildFlags } from "./workspace.ts";

type GoalCommand = "deps" | "deps --list" | "classpath" | "effective";

/** Warns once of each parameter that `configuredParameters` finds in the selected modules. */
export async function warnOfConfiguredParameters(
  workspace: OpenWorkspace,
  command: GoalCommand,
  flags: BuildFlags,
  byDefault: "root" | "modules",
): Promise<void> {
  const { session, root, options } = workspace;
  const warningsAbout = configuredParameters(workspace, command, flags);
  const warnings: TopicWarning[] = [];
  try {
    const files = byDefault === "root" && !options.projects
      ? [root]
      : activeModules(workspace).map(({ file }) => file);
    for (const file of files) warnings.push(...warningsAbout(await session.project(file)));
  } catch (error) {
    // The job has its own answer to a model that cannot be built, such as trying every JDK.
    if (!(error instanceof InputError)) throw error;
  }
  warn(firstOfEachTopic(warnings));
}

/**
 * Gives a warning for each parameter that a project's goal would get from elsewhere than the command
 * line: the plugin's configuration, a property of the POM, or a `-D` that is set for every build.
 */
export function configuredParameters(
  { session }: OpenWorkspace,
  command: GoalCommand,
  flags: BuildFlags,
): (project: Project) => TopicWarning[] {
  const goal: Goal = GOALS[command];
  const typed = typedProperties(flags);
  // Our own flag beats a parameter, but a typed -D does not beat the configuration.
  const open = goal.parameters.filter(({ flag, property }) =>
    !flag || !(flag in flags) || typed.has(property)
  );
  return (project) => {
    const [configuration] = configurationsOf(project.model, goal.plugin!);
    const read = session.parameters(project, configuration, {});
    return open.flatMap((parameter) => {
      const { name, property } = parameter;
      // A parameter that cannot be evaluated is Maven's to complain of.
      const node = unlessBroken(
        () => {},
        () => read(name, typed.has(property) ? undefined : property),
      );
      if (!node || (node.value !== undefined && node.value === typed.get(property))) return [];
      const differs = typed.has(property) && parameter.flag !== undefined;
      if (!differs && !node.children.length && !changesResult(parameter, node.value ?? "")) {
        return [];
      }
      const at = configuration?.get(name)?.location;
      const setting = at ? `<${name}>` : `the property ${property}`;
      return { topic: name, warning: { message: ignoredMessage(setting, goal, parameter), at } };
    });
  };
}
