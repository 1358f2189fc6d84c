import { dependencyChangeLine } from "../lib/report/graph_text.ts";
import { sections } from "../lib/report/text.ts";
import { InputError } from "../lib/source/input_error.ts";
import { dependencyReport } from "../lib/workspace/dependency_report.ts";
import { activeModules } from "../lib/workspace/projects.ts";
import { SCOPES } from "../lib/workspace/resolve_dependencies.ts";
import { command } from "./shell/command.ts";
import { configuredParameters } from "./shell/configured_parameters.ts";
import { OUTPUT_FLAG } from "./shell/editing.ts";
import { printResult } from "./shell/printer.ts";
import { BUILD_FLAGS } from "./shell/tree_flags.ts";
import { artifactOperand, workspaceFor } from "./shell/workspace.ts";

export default command({
  operands: "[G:A:V]",
  arity: [0, 1],
  about:
    "Prints each module's dependency tree as `mvn dependency:tree` does. It reads only POMs.\n" +
    "For a published G:A:V, it is what a project gets that depends on that artifact.",
  examples: [
    "-pl web --verbose --include 'org.slf4j'",
    "com.google.guava:guava:33.4.8-jre",
    "--diff origin/main",
    "--format html --output deps.html",
  ],
  flags: {
    verbose: { help: "Show the nodes that lost version mediation, and what was managed" },
    list: { help: "Print a flat list, as dependency:list does" },
    scope: { choices: SCOPES, help: "Only what is on that classpath" },
    include: {
      value: "PATTERNS",
      repeats: true,
      help: "Only paths to group:artifact:type:version",
    },
    exclude: { value: "PATTERNS", repeats: true, help: "Leave those out" },
    diff: { value: "GIT_REF", help: "Print what has changed on each classpath since that commit" },
    format: {
      choices: ["text", "json", "dot", "mermaid", "html"],
      help: "How to print it (default: text)",
    },
    ...OUTPUT_FLAG,
    ...BUILD_FLAGS,
  },
  async run(flags, operands) {
    const { format = "text", list, diff, verbose, scope, include, exclude } = flags;
    const artifact = artifactOperand(flags, operands);
    if ((list || diff) && format !== "text" && format !== "json") {
      throw new InputError(`--${list ? "list" : "diff"} prints text or JSON, not ${format}`);
    }
    if (artifact && diff) throw new InputError(`${artifact} and --diff do not go together`);
    const workspace = workspaceFor(flags, { commandLine: !artifact && !diff && ["deps", flags] });
    const options = { verbose, scope, include, exclude };
    if (diff === undefined) {
      const warningsAbout = configuredParameters(workspace, list ? "deps --list" : "deps", flags);
      const report = { ...options, artifact, list, format, warningsAbout };
      const result = await dependencyReport(workspace, report);
      return printResult(result, result.value, flags);
    }
    const { dependencyChanges } = await import("../lib/workspace/dependency_changes.ts");
    const result = await dependencyChanges(workspace, diff, options);
    const modules = result.value;
    const parts = modules
      .map(({ module, changes }) => ({ title: module, lines: changes.map(dependencyChangeLine) }));
    return printResult(result, {
      text: () => sections(parts, activeModules(workspace).length > 1),
      json: () => ({ modules }),
      remarks: modules.length === 0 && format === "text" ? ["No classpath has changed."] : [],
    }, flags);
  },
});
