import { cleanFlattened, flatten } from "../lib/workspace/flatten.ts";
import { DEPENDENCY_MODES, HANDLINGS, MODES } from "../lib/workspace/flatten.ts";
import { command } from "./shell/command.ts";
import { EDIT_FLAGS, finishEdit, OUTSIDE_FLAG } from "./shell/editing.ts";
import { shown } from "./shell/output.ts";
import { BUILD_FLAGS } from "./shell/tree_flags.ts";
import { workspaceFor } from "./shell/workspace.ts";

export default command({
  operands: "",
  arity: [0, 0],
  about: "Writes each module's .flattened-pom.xml as flatten-maven-plugin would, from its\n" +
    "configuration in the POM. The flags override that. With --consumer it writes the\n" +
    "consumer POM that Maven 4 would publish instead.",
  examples: ["--mode resolveCiFriendliesOnly -Drevision=2.0", "--consumer", "--clean"],
  flags: {
    "consumer": { help: "Write Maven 4's consumer POM, not the plugin's POM" },
    "mode": { choices: MODES, help: "The plugin's flattenMode" },
    "default-operation": {
      choices: HANDLINGS,
      help: "For the elements that the mode does not name",
    },
    "dependency-mode": { choices: DEPENDENCY_MODES, help: "The plugin's flattenDependencyMode" },
    "embed-profiles": { help: "The plugin's embedBuildProfileDependencies" },
    "keep-comments": { help: "The plugin's keepCommentsInPom" },
    "omit-exclusions": { help: "The plugin's omitExclusions" },
    "output": { value: "FILE", help: "The file to write, for one module" },
    "clean": { help: "Delete the flattened POMs instead" },
    ...OUTSIDE_FLAG,
    ...EDIT_FLAGS,
    ...BUILD_FLAGS,
  },
  editsInPlace: () => false,
  async run(flags) {
    const job = flags.clean ? cleanFlattened : flatten;
    // A consumer POM is made from the models of other modules too.
    const commandLine = !flags.clean && !flags.consumer && ["flatten", flags];
    const { value: changes, missing } = await job(workspaceFor(flags, { commandLine }), {
      consumer: flags.consumer,
      mode: flags.mode,
      defaultOperation: flags["default-operation"],
      dependencyMode: flags["dependency-mode"],
      embedProfiles: flags["embed-profiles"],
      keepComments: flags["keep-comments"],
      omitExclusions: flags["omit-exclusions"],
      output: flags.output,
      allowOutside: flags["allow-outside"],
    });
    await finishEdit(changes, flags, { lines: changes.map(({ path }) => shown(path)), missing });
    return 0;
  },
});
