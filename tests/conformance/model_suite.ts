import { basename } from "node:path";
import { loadRoots } from "../../lib/host/load_tree.ts";
import type { PlannedGoal } from "../../lib/model/lifecycle/plan.ts";
import { PHASE_ALIASES } from "../../lib/model/releases/phases.ts";
import { parse } from "../../mod.ts";
import { KeptAnswers } from "./kept_answers.ts";
import { ourOptions, pomtools, scratchFolder } from "./maven.ts";
import { changesMeaning, describe, printedDifference, realDifferences } from "./models.ts";
import { idOf, projectElementsIn, projectsIn } from "./reactor.ts";
import { askMaven, type Refusal } from "./referee.ts";
import type { SuiteOptions } from "./suite_options.ts";
import { attempt, Tally } from "./tally.ts";

const EXPRESSIONS = [
  "project.version",
  "project.build.directory",
  "project.parent.version",
  "settings.localRepository",
];

/** `effective`, `eval`, `plan` and `collapse` on every module of each project. */
export async function modelSuite(folders: readonly string[], options: SuiteOptions): Promise<void> {
  for (const project of folders) {
    using copy = scratchFolder(project);
    const folder = copy.path;
    const name = basename(project);
    const evaluations = EXPRESSIONS.map((expression) => ["eval", expression]);
    const answers = await answersIn(folder, [["reactor"], ...evaluations, [
      "plan",
      "clean deploy",
    ]]);
    const ours = pomtools(folder, "effective");
    const effective = new Tally(`Effective models of ${name}`);
    if (typeof answers === "string") effective.addRefused(name, answers, !ours.ok);
    else if (!ours.ok) effective.add(name, `error: ${ours.err}`);
    if (typeof answers === "string" || !ours.ok) {
      effective.report();
      continue;
    }
    const reactor = answers[0] as string;
    const [our, their] = [elementsById(ours.out), elementsById(reactor)];
    for (const id of new Set([...their.keys(), ...our.keys()])) {
      if (!our.has(id)) effective.add(id, "only theirs");
      else if (!their.has(id)) effective.add(id, "only ours");
      else effective.add(id, printedDifference(our.get(id)!, their.get(id)!));
    }
    effective.report();

    const others = new Tally(`Build order and eval on ${name}`);
    others.compare("the order of the modules", [...our.keys()], [...their.keys()]);
    EXPRESSIONS.forEach((expression, i) => {
      const answer = answers[i + 1]!;
      const { ok, out, err } = pomtools(folder, "eval", expression);
      if (typeof answer === "string") others.compare(expression, ok ? out : err, answer);
      else others.addRefused(expression, answer.reason, !ok);
    });
    others.report();
    comparePlans(folder, name, answers.at(-1)!);
    if (options.collapse) await compareCollapsed(folder, name, reactor);
  }
}

/** Maven's answers, or its error if it cannot read the project. */
function answersIn(folder: string, questions: string[][]): Promise<(string | Refusal)[] | string> {
  const kept = new KeptAnswers(folder);
  return attempt(() => kept.one(questions.flat(), () => askMaven(questions, folder)));
}

export function elementsById(xml: string) {
  const document = parse(xml);
  const ids = projectsIn(document).map(idOf);
  return new Map(projectElementsIn(document).map((element, i) => [ids[i]!, element]));
}

async function compareCollapsed(folder: string, name: string, reactor: string): Promise<void> {
  const children = loadRoots([folder], ourOptions()).modules
    .filter((pom) => pom.active && pom.submodules.length === 0 && pom.raw.get("parent"))
    .map(({ id }) => id);
  if (children.length === 0) return;
  const tally = new Tally(`Collapsed modules of ${name} with the same model`);
  const { ok, err } = pomtools(folder, "collapse", "--in-place", "-pl", children.join());
  const answers = ok ? await answersIn(folder, [["reactor"]]) : `error: ${err}`;
  if (typeof answers === "string") tally.add(name, answers);
  else {
    const [before, after] = [reactor, answers[0] as string].map((xml) => projectsIn(parse(xml)));
    for (const id of children) {
      const [left, right] = [after!, before!].map((models) =>
        models.find((model) => idOf(model) === id)?.without("parent", "profiles")
      );
      if (!left || !right) tally.add(id, "Maven has no such module");
      else tally.add(id, describe(realDifferences(left, right).filter(changesMeaning)));
    }
  }
  tally.report();
}

function comparePlans(folder: string, name: string, answer: string | Refusal): void {
  const tally = new Tally(`Plans of ${name}`);
  const ours = pomtools(folder, "plan", "clean", "deploy", "--format", "json");
  if (typeof answer !== "string") tally.addRefused(name, answer.reason, !ours.ok);
  else if (!ours.ok) tally.add(name, `error: ${ours.err}`);
  else {
    // Of a phase's two names in Maven 4, `plan` prints the one that Maven 3 has too.
    const renamed = answer.replace(/(?<=^\S+ )\S+/gm, (phase) => PHASE_ALIASES.get(phase) ?? phase);
    const theirs = Map.groupBy(renamed.trim().split("\n"), (line) => line.split(" ")[0]!);
    const { modules } = JSON.parse(ours.out);
    for (const { module, steps } of modules as { module: string; steps: PlannedGoal[] }[]) {
      const artifactId = module.split(":")[1]!;
      const lines = steps.map((s) =>
        [artifactId, s.phase, s.artifactId, s.version, s.goal, s.executionId].join(" ")
      );
      tally.compare(module, lines, theirs.get(artifactId));
      theirs.delete(artifactId);
    }
    for (const artifactId of theirs.keys()) tally.add(artifactId, "only theirs");
  }
  tally.report();
}
