import type { ModelNode } from "../lib/model/node.ts";
import { effectiveReport } from "../lib/workspace/effective_report.ts";
import { command } from "./shell/command.ts";
import { configuredParameters } from "./shell/configured_parameters.ts";
import { OUTPUT_FLAG } from "./shell/editing.ts";
import { shown } from "./shell/output.ts";
import { printResult } from "./shell/printer.ts";
import { BUILD_FLAGS } from "./shell/tree_flags.ts";
import { artifactOperand, workspaceFor } from "./shell/workspace.ts";

export default command({
  operands: "[G:A:V]",
  arity: [0, 1],
  about:
    "Prints the POM as Maven sees it, after profiles, inheritance, interpolation and imports:\n" +
    "one <project>, or for several modules <projects>. G:A:V names a published POM instead.",
  examples: ["-pl core --verbose", "-N --format json", "org.slf4j:slf4j-api:2.0.17"],
  flags: {
    verbose: { help: "Show the file and line that each value comes from" },
    format: { choices: ["xml", "json"], help: "How to print the result (default: xml)" },
    ...OUTPUT_FLAG,
    ...BUILD_FLAGS,
  },
  async run(flags, operands) {
    const { format = "xml", verbose } = flags;
    const workspace = workspaceFor(flags, { commandLine: !operands[0] && ["effective", flags] });
    const artifact = artifactOperand(flags, operands);
    const paths = new Map<string, string>();
    const originOf = ({ location }: ModelNode) =>
      location ? `${paths.getOrInsertComputed(location.file, shown)}:${location.line}` : "built in";
    const result = await effectiveReport(workspace, {
      artifact,
      format,
      describe: verbose ? originOf : undefined,
      warningsAbout: artifact ? undefined : configuredParameters(workspace, "effective", flags),
    });
    return printResult(result, result.value, { ...flags, format });
  },
});
