// Each ```console block of the manual is run in a fresh copy of testdata/shop, and must show what a
// terminal would:
//
//   $ pomtools check            one line of sh, with `pomtools`, `deno` and PROGRAMS on the PATH
//   web/pom.xml:29: error: …    stdout and stderr together, in the order in which they are written
//   $ echo $?                   follows every command whose exit code is not 0
//   1
//
// The copy is shown as /home/me/shop, the home folder as /home/me, and the clone as ../pomtools.
// Each command starts in the copy's root. A ```ts block of the same page whose first line is
// `// NAME.ts` is saved there under that name. To write the real output into a page's blocks:
//
//   deno test -A --no-check tests/docs_test.ts --filter docs/model.md -- --update
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { COMMANDS } from "../commands/shell/table.ts";
import { Folder, REPO } from "./support/folder.ts";
import { PAGES, scriptsIn } from "./support/manual.ts";

const PROGRAMS = ["cat", "git", "grep", "head", "rm", "sed", "tail", "tr"];
const SHOW_EXIT_CODE = "echo $?";
const { denoDir } = JSON.parse(new TextDecoder().decode(
  new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync().stdout,
));

/** Gives a folder for the PATH. It has no Maven, whose version would show in some results. */
function installPrograms(folder) {
  const bin = join(folder, "bin");
  Deno.mkdirSync(bin);
  Deno.symlinkSync(Deno.execPath(), join(bin, "deno"));
  const launcher = `#!/bin/sh\nexec deno run -A --config "$CLONE/deno.json" "$CLONE/cli.ts" "$@"\n`;
  Deno.writeTextFileSync(join(bin, "pomtools"), launcher, { mode: 0o755 });
  for (const name of PROGRAMS) {
    const path = Deno.env.get("PATH").split(delimiter).map((one) => join(one, name))
      .find(existsSync);
    if (path) Deno.symlinkSync(path, join(bin, name));
  }
  return bin;
}

/** Runs a block's commands, and gives the block as it should be. */
async function replay(block, page) {
  using shop = new Folder("shop");
  for (const [name, code] of Object.entries(scriptsIn(page))) shop.write(name, code);
  const env = {
    PATH: installPrograms(shop.home),
    CLONE: REPO,
    DENO_DIR: denoDir,
    DENO_NO_UPDATE_CHECK: "1",
    JAVA_HOME: join(REPO, "testdata", "jdk"),
  };
  let shown = "";
  for (const [, command] of block.matchAll(/^\$ (.*)/gm)) {
    if (command === SHOW_EXIT_CODE) continue;
    const script = `exec 2>&1; ${command.replaceAll("../pomtools", '"$CLONE"')}`;
    const { out, code } = await shop.run("/bin/sh", ["-c", script], "", env);
    const output = out.replaceAll(shop.root, "/home/me/shop").replaceAll(shop.home, "/home/me")
      .replaceAll(REPO, "/home/me/pomtools");
    shown += `$ ${command}\n${output.replace(/[^\n]$/, "$&\n")}`;
    if (code !== 0 || block.includes(`$ ${command}\n${output}$ ${SHOW_EXIT_CODE}\n`)) {
      shown += `$ ${SHOW_EXIT_CODE}\n${code}\n`;
    }
  }
  return shown;
}

for (const page of PAGES) {
  for (const [, block] of Deno.readTextFileSync(page).matchAll(/^```console\n([^]*?)^```/gm)) {
    const name = `${relative(REPO, page)}: ${block.split("\n")[0]}`;
    Deno.test(name, { ignore: Deno.build.os === "windows" }, async () => {
      const real = await replay(block, page);
      if (!Deno.args.includes("--update")) return assert.equal(real, block);
      const fenced = (text) => "```console\n" + text + "```";
      const updated = Deno.readTextFileSync(page).replace(fenced(block), () => fenced(real));
      Deno.writeTextFileSync(page, updated);
    });
  }
}

Deno.test("every link of the manual leads to a page and heading", () => {
  for (const page of PAGES) {
    for (
      const [link, path, anchor] of Deno.readTextFileSync(page).matchAll(
        /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
      )
    ) {
      const headings = Deno.readTextFileSync(path ? join(page, "..", path) : page).match(/^#+ .*/gm)
        .map((one) => one.toLowerCase().replace(/^#+ |[^\w -]/g, "").replaceAll(" ", "-"));
      assert.ok(!anchor || headings.includes(anchor), `${page}: ${link}`);
    }
  }
});

Deno.test("the library's page names an exported function for every command", async () => {
  const exported = await import("../mod.ts");
  const page = Deno.readTextFileSync(join(REPO, "docs", "library.md"));
  const rows = page.split("## From command to function")[1].split("\n## ")[0].match(/^\|.*/gm);
  for (const command of COMMANDS.keys()) {
    if (command === "completions" || command === "cache") continue;
    const row = rows.find((one) => one.split("|")[1].includes(`\`${command}\``));
    assert.match(row ?? "", /`\w+\(/, `${command} has no function`);
  }
  for (const [, name] of page.matchAll(/[|,] `(\w+)\(/g)) assert.ok(name in exported, name);
});
