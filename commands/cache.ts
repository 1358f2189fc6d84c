import { cacheContents, clearCache } from "../lib/host/cache/contents.ts";
import { InputError } from "../lib/source/input_error.ts";
import { command } from "./shell/command.ts";
import { FORMAT_FLAG, note, print, printJson } from "./shell/output.ts";
import { TREE_FLAGS } from "./shell/tree_flags.ts";

export default command({
  operands: "[clear]",
  arity: [0, 1],
  words: ["clear"],
  about: "Shows where the cache is, and the size of its computed results and of its downloads.\n" +
    "--clear removes the computed results, and needs -W too.",
  examples: ["", "--clear", "--clear --downloads"],
  flags: {
    clear: { help: "Remove the computed results" },
    downloads: { help: "With --clear, remove the downloads too" },
    ...FORMAT_FLAG,
    offline: { ...TREE_FLAGS.offline, unlisted: true },
  },
  run(flags, [verb]) {
    if (verb !== undefined && verb !== "clear") {
      throw new InputError(`cache cannot "${verb}"`, { hint: "Pass --clear, or nothing." });
    }
    const clears = flags.clear || verb === "clear";
    if (flags.downloads && !clears) throw new InputError("--downloads needs --clear");
    let contents = cacheContents();
    if (clears) {
      const { folder, computed, downloads } = contents;
      clearCache(folder, flags.downloads === true);
      note(`Removed ${sizeText(computed.bytes + (flags.downloads ? downloads.bytes : 0))}.`);
      contents = cacheContents();
    }
    const { folder, source, computed, downloads } = contents;
    if (flags.format === "json") printJson(contents);
    else {
      print([
        `Folder     ${folder} (${source})`,
        `Computed   ${sizeText(computed.bytes)} of at most ${sizeText(computed.limit)}`,
        `Downloads  ${sizeText(downloads.bytes)}`,
      ]);
    }
    return 0;
  },
});

function sizeText(bytes: number): string {
  const kibibytes = Math.ceil(bytes / 1024);
  return kibibytes < 1024 ? `${kibibytes} KiB` : `${Number((kibibytes / 1024).toFixed(1))} MiB`;
}
