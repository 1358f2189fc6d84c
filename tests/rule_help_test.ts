// To rewrite the reference in docs/rules.md:
//   deno test -A --no-check tests/rule_help_test.ts -- --update
import assert from "node:assert/strict";
import { loadHelp } from "../lib/checks/enforcer/enforcer.ts";
import { EXTERNAL_RULES_PARAMETERS } from "../lib/checks/enforcer/external_rules.ts";
import { RULE_LIBRARIES } from "../lib/checks/enforcer/extra_rules.ts";
import { PARAMETERS_DROPPED, RULES_SINCE } from "../lib/checks/enforcer/releases.ts";
import { BUILT_IN_RULES, RULES } from "../lib/checks/enforcer/rules.ts";
import { CHECKS } from "../lib/checks/checks.ts";
import { explanationsOf } from "../lib/checks/explanations.ts";
import { explainLines } from "../lib/report/findings/explanation.ts";
import { check } from "../mod.ts";
import { enforcerWith } from "./support/enforcer_cases.ts";
import { Folder, REPO } from "./support/folder.ts";
import * as x from "./support/poms.ts";
import { EXAMPLE_PROJECTS } from "./support/rule_examples.ts";
import { workspaceIn } from "./support/workspace.ts";

const HELP = await loadHelp();
const PARAMETERS = new Map(
  await Promise.all(
    [...RULES].map(async ([name, load]) => [name, (await load()).default.parameters]),
  ),
);
const PAGE = `${REPO}/docs/rules.md`;
const MADE = /(?<=<!-- Made from .* -->\n)[^]*(?=<!-- End of what is made)/;
const isBuiltIn = (name: string) => name in BUILT_IN_RULES || name === "externalRules";

Deno.test("each enforcer rule's example gives exactly its finding", async (t) => {
  for (const [name, { configuration, finding }] of Object.entries(HELP)) {
    await t.step(name, async () => {
      const { version = "1.0-SNAPSHOT", body = [], plugins = [], files, options } =
        EXAMPLE_PROJECTS[name] ?? {};
      const library = RULE_LIBRARIES.find(({ rules }) => name in rules && !isBuiltIn(name));
      // A version beyond all others stands for the library's newest release.
      const enforcer = enforcerWith(x.nest("rules", configuration))
        .replace("<executions>", `${library ? x.dependencies(`${library.artifact}:999`) : ""}$&`);
      using project = new Folder({
        "pom.xml": x.project(`com.acme:shop:${version}`, ...body, x.plugins(enforcer, ...plugins)),
        ...files,
      });
      const { value } = await check(await workspaceIn(project, options), options);
      assert.deepEqual(value.findings.map(({ message }) => message), finding ? [finding] : []);
      assert.equal(value.notRun.length, name === "evaluateBeanshell" ? 1 : 0);
    });
  }
});

function entryOf(name: string): string {
  const parameters = (PARAMETERS.get(name) ?? Object.keys(EXTERNAL_RULES_PARAMETERS))
    .filter((parameter) => !PARAMETERS_DROPPED[`${name}.${parameter}`]);
  const since = RULES_SINCE[name] ? ` (from ${RULES_SINCE[name]})` : "";
  const list = parameters.length > 0 ? `Takes \`${parameters.join("`, `")}\`.` : "";
  return `- **${name}**${since}: ${HELP[name].what} ${list}`;
}

Deno.test("docs/rules.md has each rule's own words and parameters", async () => {
  const others = await explanationsOf(CHECKS.keys().filter((name) => name !== "enforcer"));
  const section = (title: string, names: string[]) =>
    `\n## ${title}\n\n${names.toSorted().map(entryOf).join("\n")}\n`;
  const reference = [
    section("Built-in rules", Object.keys(HELP).filter(isBuiltIn)),
    ...RULE_LIBRARIES.map(({ artifact, rules }) =>
      section(`Rules of ${artifact}`, Object.keys(rules).filter((name) => !isBuiltIn(name)))
    ),
    "\n## Rules of the other checks\n\n",
    ...explainLines(others).map((line) => `${line.replace(/^(\S+):/, "- **$1**:")}\n`),
  ].join("");
  const page = Deno.readTextFileSync(PAGE);
  if (Deno.args.includes("--update")) {
    Deno.writeTextFileSync(PAGE, page.replace(MADE, () => `${reference}\n`));
    assert.ok(new Deno.Command(Deno.execPath(), { args: ["fmt", PAGE] }).outputSync().success);
  } else {
    const wordsOf = (text = "") => text.trim().split(/\s+/);
    assert.deepEqual(wordsOf(MADE.exec(page)?.[0]), wordsOf(reference));
  }
});
