import { explanationLines } from "../lib/report/graph_text.ts";
import { sections } from "../lib/report/text.ts";
import { explanationJson, explanations, type VersionSource } from "../lib/workspace/why.ts";
import { command } from "./shell/command.ts";
import { FORMAT_FLAG, shown } from "./shell/output.ts";
import { printResult } from "./shell/printer.ts";
import { BUILD_FLAGS } from "./shell/tree_flags.ts";
import { workspaceFor } from "./shell/workspace.ts";

export default command({
  operands: "G:A",
  arity: [1, 1],
  about: "Shows every path to an artifact, why its version won, and where to change that. An\n" +
    "artifactId or a groupId alone will do, and * stands for any text.",
  examples: ["org.slf4j:slf4j-api", "-pl web 'jackson-*'"],
  flags: { ...FORMAT_FLAG, ...BUILD_FLAGS },
  async run(flags, [name]) {
    const result = await explanations(workspaceFor(flags), name!);
    const { found, exclusions, moduleCount, suggestion = "" } = result.value;
    const withShownFile = (one: VersionSource) => ({ ...one, file: one.file && shown(one.file) });
    return printResult(result, {
      text: () =>
        sections(
          found.map((one) => ({
            title: one.module,
            lines: explanationLines(one, ({ file, line }) => `${shown(file)}:${line}`),
          })),
          moduleCount > 1,
        ),
      json: () => ({
        artifacts: found.map(explanationJson)
          .map((one) => ({
            ...one,
            chain: one.chain.map(withShownFile),
            edit: withShownFile(one.edit),
          })),
        exclusions: exclusions.map(({ at, ...one }) => ({
          ...one,
          file: at && shown(at.file),
          line: at?.line,
        })),
      }),
      remarks: [
        ...found.length === 0 ? [`No module depends on ${name}. ${suggestion}`.trim()] : [],
        ...exclusions.map(({ module, artifact, path, at }) =>
          `${at ? `${shown(at.file)}:${at.line}: ` : ""}an exclusion removes ${artifact} from ${
            [module, ...path].join(" -> ")
          }`
        ),
      ],
    }, flags);
  },
});
