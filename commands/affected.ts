import { absolute, readNamedFile } from "../lib/host/disk.ts";
import { filesChangedSince, unquoteGitPath } from "../lib/host/git.ts";
import { InputError } from "../lib/source/input_error.ts";
import { Source } from "../lib/source/source.ts";
import { affected } from "../lib/tree/affected.ts";
import { command } from "./shell/command.ts";
import { FORMAT_FLAG, note, print, printJson, shown } from "./shell/output.ts";
import { openTree, TREE_FLAGS } from "./shell/tree_flags.ts";

export default command({
  operands: "[PATH]...",
  arity: [0, Infinity],
  about: "Prints, for `mvn -pl`, the modules that hold the changed files and all that depend on\n" +
    "them. With none it prints nothing. A PATH of - reads paths from stdin, a line each.",
  examples: ["--since origin/main", "--also-make core/src/main/java/Cart.java"],
  flags: {
    "since": { value: "GIT_REF", help: "Take the files changed since HEAD parted from it" },
    "also-make": { short: "am", help: "Add the modules that those need" },
    ...TREE_FLAGS,
    ...FORMAT_FLAG,
  },
  async run(flags, operands) {
    if (flags.since === undefined && operands.length === 0) {
      throw new InputError("affected needs --since or paths", {
        hint: "Example: pomtools affected --since origin/main",
      });
    }
    const tree = openTree(flags);
    const piped = operands.includes("-") ? await readNamedFile("-", "input") : "";
    const paths = [
      ...operands.filter((path) => path !== "-"),
      ...new Source("-", piped).contentLines().map(({ text }) => unquoteGitPath(text)),
      ...flags.since === undefined ? [] : await filesChangedSince(flags.since, tree.root.folder),
    ].map((path) => absolute(path));
    const found = new Set(affected(tree, paths, { alsoMake: flags["also-make"] }));
    const modules = tree.modules.filter((pom) => found.has(pom) && pom.active);
    const inactive = tree.modules.filter((pom) => found.has(pom) && !pom.active);
    if (flags.format === "json") {
      const describe = ({ groupId, artifactId, version, path }: typeof tree.root) => (
        { groupId, artifactId, version, file: shown(path) }
      );
      printJson({ modules: modules.map(describe), inactive: inactive.map(describe) });
      return 0;
    }
    if (inactive.length > 0) {
      const names = inactive.map(({ artifactId }) => artifactId).join(", ");
      note(`Left out, as no active profile builds them (see -P): ${names}`);
    }
    if (modules.length === 0) note("No module is affected.");
    else print([modules.map(({ id }) => id).join(",")]);
    return 0;
  },
});
