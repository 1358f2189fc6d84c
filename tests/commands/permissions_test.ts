import assert from "node:assert/strict";
import { join } from "node:path";
import { COMMANDS } from "../../commands/shell/table.ts";
import { filterProject } from "../support/filter_case.ts";
import { Folder, REPO, testdata } from "../support/folder.ts";
import { INLINE_CASES, inlineProject } from "../support/inline_cases.ts";
import * as x from "../support/poms.ts";

const LINES = {
  "list": "",
  "query": "count(//*)",
  "xref": "",
  "find-dep": "g:lib",
  "set-version": "2",
  "set-property": "--add answer=42",
  "add-dep": "-o -pl . g:extra:1",
  "remove-dep": "g:lib",
  "fragments": "pom.xml",
  "recover": "--undo",
  "effective": "-o",
  "eval": "-o os.version",
  "plan": "-o compile",
  "collapse": "-o",
  "flatten": "-o",
  "inline": "-o",
  "filter": "-o",
  "deps": "-o",
  "why": "-o deep",
  "classpath": "-o",
  "outdated": "-o",
  "update": "-o",
  "check": "-o duplicates --format=junit",
  "signatures": `show ${testdata("bytecode/uses.jar")}`,
  "root-pom": "app",
  "affected": "pom.xml",
  "tests": "-o",
  "doctor": "-o",
  "cache": "",
  "completions": "bash",
};

Deno.test("each command does the same with only the permissions that its help names", async () => {
  const files = {
    ...filterProject(),
    ...inlineProject(INLINE_CASES.defaults, x.nest("description", "${os.version}")),
  };
  for (const [name, { permissions }] of COMMANDS) {
    const [least, all] = await Promise.all([permissions, "-A"].map(async (flags) => {
      using folder = new Folder(files);
      const words = [
        "run",
        "--no-prompt",
        ...flags.split(" "),
        join(REPO, "cli.ts"),
        name,
        ...LINES[name].split(" "),
      ];
      const { code, out, err } = await folder.deno(words.filter(Boolean));
      return [
        code,
        ...[out, err].map((text) => text.replaceAll(folder.root, "").replaceAll(folder.home, "")),
      ];
    }));
    assert.deepEqual(least, all, name);
    // Offline, there is no metadata to compare with.
    assert.ok(all[0] === 0 || /^(outdated|update)$/.test(name), `${name}: ${all[2]}`);
  }
});
