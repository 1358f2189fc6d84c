import { buildSignatureFile, loadSignatures } from "../lib/host/signatures.ts";
import { signatureLines } from "../lib/report/api.ts";
import { counted } from "../lib/report/text.ts";
import { InputError } from "../lib/source/input_error.ts";
import { classpathEntries, JDK_FLAG, releaseOf } from "./shell/check_flags.ts";
import { command } from "./shell/command.ts";
import { OUTPUT_FLAG, write } from "./shell/editing.ts";
import { FORMAT_FLAG, note } from "./shell/output.ts";
import { printResult } from "./shell/printer.ts";
import { TREE_FLAGS } from "./shell/tree_flags.ts";

export default command({
  operands: "build|show [PATH]...",
  arity: [1, Infinity],
  words: ["build", "show"],
  about: "build writes an Animal Sniffer signature file, and show prints one as text. Both take\n" +
    "the classes of jars, folders, signature files and a JDK, merged.",
  examples: [
    "build --release 11 'lib/*' --exclude '*.internal.*' --output app.signature",
    "show app.signature",
  ],
  flags: {
    jdk: { ...JDK_FLAG.jdk, help: "Add all the classes of this JDK, or with --release its API" },
    release: { value: "N", help: "Add the API of this Java release" },
    include: { value: "CLASSES", repeats: true, help: "Keep only these, such as java.*" },
    exclude: { value: "CLASSES", repeats: true, help: "Leave these out" },
    // It reads each class once, so it never uses the cache. A script may pass this to every command.
    "no-cache": { ...TREE_FLAGS["no-cache"], unlisted: true },
    ...OUTPUT_FLAG,
    ...FORMAT_FLAG,
  },
  async run(flags, [verb, ...operands]) {
    if (verb !== "build" && verb !== "show") {
      throw new InputError(`signatures cannot "${verb}"`, { hint: "Choose from build, show." });
    }
    if (verb === "build" && !flags.output) {
      throw new InputError("signatures build needs --output FILE");
    }
    if (operands.some((one) => /^[\w-]+(\.[\w-]+)+:[\w.-]+:\d[\w.-]*$/.test(one))) {
      throw new InputError("signatures takes files, not coordinates", {
        hint: "Name the file in your local repository.",
      });
    }
    const options = {
      paths: classpathEntries(operands),
      release: flags.release ? releaseOf(flags.release) : undefined,
      jdk: flags.jdk,
      include: flags.include,
      exclude: flags.exclude,
    };
    if (verb === "build" && flags.output) {
      const { changes, classCount } = await buildSignatureFile(flags.output, options);
      await write(changes);
      note(`Wrote ${counted(classCount, "class", "classes")} to ${flags.output}.`);
      return 0;
    }
    const classes = await loadSignatures(options);
    const printable = { text: () => signatureLines(classes), json: () => ({ classes }) };
    return printResult({ missing: [] }, printable, flags);
  },
});
