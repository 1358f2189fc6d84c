import { basename, dirname, join, relative } from "node:path";
import { openSession } from "../../lib/host/open_session.ts";
import { readModel } from "../../lib/model/read.ts";
import { collapseProject } from "../../lib/publish/collapse/project.ts";
import { effectiveXml } from "../../lib/report/effective.ts";
import { compareVersions, effectivePoms, openWorkspace, parse } from "../../mod.ts";
import { filesIn } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { KeptAnswers, keptCases } from "./kept_answers.ts";
import { LOCAL_REPOSITORY, ourOptions, scratchFolder } from "./maven.ts";
import { changesMeaning, describe, printedDifference, realDifferences } from "./models.ts";
import { askMaven, type Refusal } from "./referee.ts";
import { sampleOf, type SuiteOptions } from "./suite_options.ts";
import { attempt, Tally } from "./tally.ts";

const BATCH = 400;

/** `effective` and `collapse` on the newest POM of each artifact in a repository, each copied out as a project. */
export async function publishedSuite(
  folders: readonly string[],
  options: SuiteOptions,
): Promise<void> {
  const all = sampleOf(
    folders.length > 0
      ? newestPoms(folders)
      : await keptCases("published", () => newestPoms([LOCAL_REPOSITORY])),
    options,
  );
  const effective = new Tally("Effective models equal to Maven's");
  const collapsed = new Tally(
    "Collapsed POMs with the same model, but for orders that Maven ignores",
  );
  const counts = { exact: 0, silent: 0, orphans: 0 };
  for (let from = 0; from < all.length; from += BATCH) {
    using scratch = scratchFolder();
    const kept = new KeptAnswers(scratch.path);
    const cases = all.slice(from, from + BATCH).map((name) => {
      const artifactId = basename(dirname(dirname(name)));
      const pom = join(scratch.path, dirname(name).replace(/\W/g, "_"), artifactId, "pom.xml");
      Deno.mkdirSync(dirname(pom), { recursive: true });
      Deno.copyFileSync(join(LOCAL_REPOSITORY, name), pom);
      return { name, pom };
    });
    const properties = {
      "maven.multiModuleProjectDirectory": scratch.path,
      "user.dir": scratch.path,
    };
    const flags = Object.entries(properties).map(([name, value]) => `-D${name}=${value}`);
    const start = join(scratch.path, "start");
    Deno.mkdirSync(start);
    Deno.writeTextFileSync(join(start, "pom.xml"), x.project("start:1"));
    const originals = mavenModels(kept, cases, start, flags);
    const pending = [];
    for (const [i, one] of cases.entries()) {
      const theirs = originals[i]!();
      const loading = {
        ...ourOptions(),
        properties: { ...properties, "env.PWD": start },
        recursive: false,
      };
      if (typeof theirs !== "string") {
        const ours = await attempt(async () =>
          effectivePoms(await openWorkspace(one.pom, loading))
        );
        effective.addRefused(one.name, theirs.reason, typeof ours === "string");
        continue;
      }
      const ours = await attempt(async () => {
        const { session, root } = openSession(one.pom, loading);
        // The tree has refusals of its own.
        session.tree();
        // On Maven's side too, no extension acts on the model.
        return { session, project: await session.project(root) };
      });
      if (typeof ours === "string") {
        effective.add(one.name, ours);
        continue;
      }
      const { session, project } = ours;
      const printed = parse(effectiveXml(project.model));
      effective.add(one.name, printedDifference(printed.root, parse(theirs).root));
      if (!options.collapse) continue;
      if (project.lineage.length === 1) {
        counts.orphans++;
        continue;
      }
      const result = await attempt(() => collapseProject(session, project, {}));
      if (typeof result === "string") collapsed.add(one.name, result);
      else {
        Deno.writeFileSync(one.pom, result.change.after);
        pending.push({
          ...one,
          original: originals[i]!,
          warned: result.warnings.some(({ message }) => message.includes("effective model")),
        });
      }
    }
    const results = mavenModels(kept, pending, start, ["-o", ...flags]);
    pending.forEach(({ name, original, warned }, i) => {
      const [after, before] = [results[i]!(), original()].map((xml) =>
        typeof xml === "string" ? readModel(parse(xml)).without("parent", "profiles") : undefined
      );
      const differences = after ? realDifferences(after, before!) : undefined;
      const fault = differences
        ? describe(differences.filter(changesMeaning))
        : "Maven refuses the result";
      counts.exact += Number(differences?.length === 0);
      counts.silent += Number(fault !== undefined && !warned);
      collapsed.add(name, fault && `${warned ? "" : "NO WARNING, "}${fault}`);
    });
  }
  effective.report();
  if (!options.collapse) return;
  collapsed.report(
    `${counts.exact} in every order too; ${counts.silent} differ without a warning; ${counts.orphans} more have no parent`,
  );
}

/** As paths from the local repository. */
function newestPoms(folders: readonly string[]): string[] {
  const poms = folders.flatMap(filesIn).filter((path) => path.endsWith(".pom"));
  const versionOf = (path: string) => basename(dirname(path));
  return [...Map.groupBy(poms, (path) => dirname(dirname(path))).values()]
    .map((versions) => versions.sort((a, b) => compareVersions(versionOf(a), versionOf(b))).at(-1)!)
    .map((path) => relative(LOCAL_REPOSITORY, path));
}

/** Maven's effective model of each POM, taken alone. Maven runs in the folder `start`. */
function mavenModels(
  kept: KeptAnswers,
  cases: readonly { readonly pom: string }[],
  start: string,
  flags: readonly string[],
): (() => string | Refusal)[] {
  return kept.many(
    cases.map(({ pom }) => ["model", pom, Deno.readFileSync(pom), ...flags]),
    (indexes) => askMaven(indexes.map((i) => ["model", cases[i]!.pom]), start, ...flags),
  );
}
