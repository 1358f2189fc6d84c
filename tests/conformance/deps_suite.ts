import { basename, delimiter, dirname, join, relative } from "node:path";
import * as fc from "fast-check";
import { openSession } from "../../lib/host/open_session.ts";
import { artifactKey } from "../../lib/model/merge/keys.ts";
import { listedIn, listLines, treeLines } from "../../lib/report/graph_text.ts";
import { viewOf } from "../../lib/report/graph_view.ts";
import { classpathOf, filesOf } from "../../lib/resolve/classpath.ts";
import { type Graph, type GraphNode, rootIdOf, winnersIn } from "../../lib/resolve/graph/graph.ts";
import { pathOf } from "../../lib/resolve/repository/layout.ts";
import { Resolver } from "../../lib/resolve/graph/resolver.ts";
import type { Project } from "../../lib/resolve/project_builder.ts";
import type { Session } from "../../lib/resolve/session.ts";
import { compareVersions } from "../../mod.ts";
import { filesIn } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { cacheMode } from "./cache_mode.ts";
import { hashOf, KeptAnswers, keptCases } from "./kept_answers.ts";
import { LOCAL_REPOSITORY, mvn, ourOptions, pomtools, scratchFolder } from "./maven.ts";
import { Refusal } from "./referee.ts";
import { attempt, Tally } from "./tally.ts";

export const DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.11.0";
const OUTPUT_FILE = "referee-output.txt";

const STARTERS = [
  ..."web data-jpa security webflux test actuator".split(" ").map((name) =>
    `org.springframework.boot:spring-boot-starter-${name}:3.3.5`
  ),
  ..."rest-jackson hibernate-orm-panache smallrye-health".split(" ").map((name) =>
    `io.quarkus:quarkus-${name}:3.15.1`
  ),
  "org.apache.hadoop:hadoop-client:3.4.0",
  "org.apache.hadoop:hadoop-common:3.4.0",
  "org.apache.spark:spark-sql_2.13:3.5.3",
  "org.apache.kafka:kafka_2.13:3.8.0",
];
const BOMS = [
  "org.springframework.boot:spring-boot-dependencies:3.3.5",
  "io.quarkus:quarkus-bom:3.15.1",
  "com.fasterxml.jackson:jackson-bom:2.18.0",
];

/** The plugin compares two scopes by identity, so it often says that it kept one from becoming itself. */
export function withoutFalseRemarks(text: string): string {
  return text.replace(/:(\w+) \((.*)\)$/gm, (_all, scope: string, remarks: string) => {
    const kept = remarks.split("; ").filter((remark) => remark !== `scope not updated to ${scope}`);
    return `:${scope}${kept.length > 0 ? ` (${kept.join("; ")})` : ""}`;
  });
}

/**
 * `deps`, `deps --verbose`, `deps --list` and `classpath`, on each project. With none, on published
 * artifacts of the local repository, alone and in random mixes.
 */
export async function depsSuite(folders: readonly string[]): Promise<void> {
  for (const project of folders.length > 0 ? folders : [undefined]) {
    using copy = scratchFolder(project);
    if (project === undefined) await writePublishedCases(copy.path);
    await compareGraphs(copy.path, project ? basename(project) : "published artifacts and mixes");
  }
}

async function compareGraphs(folder: string, name: string): Promise<void> {
  const kept = new KeptAnswers(folder);
  const answers = [
    outputsOf(kept, folder, "tree"),
    outputsOf(kept, folder, "tree", "-Dverbose"),
    outputsOf(kept, folder, "collect"),
  ];
  const tallies = ["Trees", "Verbose trees", "Lists"].map((title) =>
    new Tally(`${title} of ${name}`)
  );
  // Only the command line keeps each module's result. It also fills the cache for the classpaths.
  const printed = cacheMode() &&
    [[], ["--verbose"], ["--list"]].map((flags) => pomtools(folder, "deps", ...flags).out);
  if (printed?.includes("")) console.log(`deps fails on ${name}, so the library answers for it`);
  const started = await attempt(() => {
    const { session } = openSession(folder, ourOptions());
    return session.startModules(session.tree().modules.filter((pom) => pom.active));
  });
  if (typeof started === "string") {
    tallies[0]!.add(name, started);
    return tallies[0]!.report();
  }
  const { session, projects } = started;
  const resolver = new Resolver(session);
  const classpaths = new Tally(`Classpaths of ${name}`);
  const graphs: Graph[] = [];
  let artifacts = 0;
  for (const project of projects) {
    const label = `${artifactKey(project.model)} ${
      project.model.text("description")?.slice(0, 80) ?? ""
    }`;
    const graph = await attempt(() => resolver.graphOf(project));
    const ours = typeof graph === "string"
      ? answers.map(() => [graph])
      : printed && !printed.includes("")
      ? printed.map((out) => linesAbout(graph, out))
      : [
        treeLines(viewOf(graph, {})),
        treeLines(viewOf(graph, { verbose: true }), true),
        listLines(listedIn(graph, {})),
      ];
    artifacts += ours[0]!.length - 1;
    answers.forEach((answer, i) => {
      const theirs = outputFor(answer, project, folder);
      if (typeof theirs !== "string") {
        return tallies[i]!.addRefused(label, theirs.reason, typeof graph === "string");
      }
      const text = theirs.replace(/ -- module .*/g, "");
      tallies[i]!.compare(
        label,
        ours[i]!.join("\n").trim(),
        (i === 1 ? withoutFalseRemarks(text) : text).trim(),
      );
    });
    if (typeof graph !== "string") graphs.push(graph);
    else if (typeof outputFor(answers[0]!, project, folder) === "string") {
      classpaths.add(label, graph);
    } else classpaths.leaveOut(label, "both refuse it");
  }
  const ourFolders = new Set(projects.map(({ file }) => relative(folder, file.folder!)));
  for (const module of Object.keys(answers[0]!.texts)) {
    if (!ourFolders.has(module)) tallies[0]!.add(module, "only theirs");
  }
  await compareClasspaths(kept, folder, classpaths, graphs, session);
  for (const tally of [...tallies, classpaths]) tally.report(`${artifacts} artifacts in all`);
}

/** One module's part of what `deps` prints. Only a tree has the module for its first line. */
function linesAbout(graph: Graph, out: string): string[] {
  const headings = [rootIdOf(graph), treeLines(viewOf(graph, {}))[0]];
  const parts = out.split(/^(?=[^\s:]+:\S+$)/m);
  const own = parts.length === 1
    ? out
    : parts.find((part) => headings.includes(part.split("\n", 1)[0])) ?? "";
  const lines = own.trimEnd().split("\n");
  return lines[1]?.startsWith("The following") ? lines.slice(1) : lines;
}

/** What a goal wrote in each module, by the module's folder, and the errors in Maven's log. */
interface Outputs {
  readonly texts: Readonly<Record<string, string>>;
  readonly errors: readonly string[];
}

function outputsOf(kept: KeptAnswers, folder: string, goal: string, ...flags: string[]): Outputs {
  const parameter = goal === "build-classpath" ? "mdep.outputFile" : "outputFile";
  const args = [`${DEPENDENCY_PLUGIN}:${goal}`, `-D${parameter}=${OUTPUT_FILE}`, ...flags];
  return kept.one(args, () => {
    const { out } = mvn(folder, "--fail-never", ...args);
    const paths = filesIn(folder).filter((path) => basename(path) === OUTPUT_FILE);
    const texts = paths.map((
      path,
    ) => [relative(folder, dirname(path)), Deno.readTextFileSync(path)]);
    paths.forEach((path) => Deno.removeSync(path));
    const errors = out.match(/^\[ERROR\].*/gm) ?? [];
    if (paths.length === 0) throw new Error(`Maven resolves no module:\n${errors.join("\n")}`);
    return { texts: Object.fromEntries(texts), errors };
  });
}

function outputFor({ texts, errors }: Outputs, project: Project, folder: string): string | Refusal {
  const failure = `on project ${project.model.text("artifactId")}:`;
  return texts[relative(folder, project.file.folder!)] ??
    new Refusal(errors.find((line) => line.includes(failure)) ?? "it wrote nothing");
}

/** Nothing is compiled, so Maven is given an empty jar for each module, and so are we. */
async function compareClasspaths(
  kept: KeptAnswers,
  folder: string,
  tally: Tally,
  graphs: readonly Graph[],
  session: Session,
): Promise<void> {
  const modules = join(dirname(folder), "modules");
  const standIn = ({ dependency }: GraphNode) => join(modules, pathOf(dependency));
  const standIns = new Set(
    graphs.flatMap(winnersIn).filter(({ descriptor }) => descriptor?.project).map(standIn).sort(),
  );
  for (const path of standIns) {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(path, "");
  }
  const answer = outputsOf(
    kept,
    folder,
    "build-classpath",
    `-Dmaven.repo.local.tail=${modules}`,
    // Maven ignores this one, but a kept answer holds only for the same empty jars.
    `-DemptyJars=${hashOf([...standIns].map((path) => relative(modules, path)))}`,
  );
  // Maven prefers a module's published jar to the empty one.
  const asStandIn = (file: string) => {
    const path = join(modules, relative(LOCAL_REPOSITORY, file));
    return standIns.has(path) ? path : file;
  };
  for (const graph of graphs) {
    const label = artifactKey(graph.project.model);
    const nodes = classpathOf(graph, "test");
    const ours = await attempt(async () =>
      (await filesOf(nodes, graph.project, session.repositories)).map((file, i) =>
        nodes[i]!.descriptor?.project ? standIn(nodes[i]!) : file
      )
    );
    const theirs = outputFor(answer, graph.project, folder);
    if (typeof theirs !== "string") {
      tally.addRefused(label, theirs.reason, typeof ours === "string");
    } // The goal also lists POMs and archives, which no compiler or test run is given.
    else {tally.compare(
        label,
        ours,
        theirs.split(delimiter).filter((file) => file.endsWith(".jar")).map(asStandIn),
      );}
  }
}

async function writePublishedCases(folder: string): Promise<void> {
  const bodies = await keptCases("deps", drawPublishedCases);
  bodies.forEach((body, i) => {
    Deno.mkdirSync(join(folder, `m${i}`));
    Deno.writeTextFileSync(join(folder, `m${i}`, "pom.xml"), x.project(`m${i}:1`, body));
  });
  Deno.writeTextFileSync(
    join(folder, "pom.xml"),
    x.project("root:1", x.POM_PACKAGING, x.modules(...bodies.map((_, i) => `m${i}`))),
  );
}

/** The body of a POM for each case. */
async function drawPublishedCases(): Promise<string[]> {
  const libraries = filesIn(LOCAL_REPOSITORY).filter((path) => {
    const text = path.endsWith(".pom") ? Deno.readTextFileSync(path) : "";
    return text.includes("<dependency>") && !/<packaging>(?!jar|bundle)/.test(text);
  }).map((path) => relative(LOCAL_REPOSITORY, dirname(path)).split("/"))
    .map((parts) => `${parts.slice(0, -2).join(".")}:${parts.slice(-2).join(":")}`);
  const newest = [...Map.groupBy(libraries, (id) => id.replace(/:[^:]*$/, "")).values()]
    .map((ids) => ids.sort((a, b) => compareVersions(a.split(":")[2]!, b.split(":")[2]!)).at(-1)!);
  const singles = [
    ...STARTERS,
    ...newest.filter((_, i) => i % Math.max(1, Math.floor(newest.length / 500)) === 0).slice(
      0,
      500,
    ),
  ];
  const item = fc.tuple(
    fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...libraries) }, {
      weight: 1,
      arbitrary: fc.constantFrom(...STARTERS),
    }),
    fc.constantFrom(
      "",
      "",
      "",
      ...["runtime", "test", "provided"].map((scope) => x.tags({ scope })),
      "<optional>true</optional>",
    ),
    fc.constantFrom(
      "",
      "",
      "",
      ...["org.slf4j:*:", "*:commons-logging:"].map((id) =>
        x.nest("exclusions/exclusion", x.coordinates(id))
      ),
    ),
  ).map(([id, ...extras]) => x.dependency(id, extras.join("")));
  // From 3.10 on, Maven refuses a POM that declares a dependency twice.
  const selector = (dependency: string) => /<artifactId>[^<]*/.exec(dependency)![0];
  const mix = fc.tuple(
    fc.uniqueArray(item, { minLength: 3, maxLength: 8, selector }),
    fc.subarray(BOMS),
    fc.uniqueArray(item, { maxLength: 5, selector }),
  )
    .map(([used, boms, managed]) =>
      x.dependencies(...used) + x.managed(...managed, ...boms.map(x.bomImport))
    );
  return [
    ...singles.map((id) => x.tags({ description: id }) + x.dependencies(id)),
    ...await fc.sample(fc.noBias(mix), { seed: 9, numRuns: 100 }),
  ];
}
