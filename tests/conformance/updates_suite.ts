import { Folder } from "../support/folder.ts";
import {
  HOLD_CASES,
  holdProject,
  publishForHolds,
  updatesBetween,
  VERSIONS_PLUGIN,
} from "../support/hold_cases.ts";
import * as x from "../support/poms.ts";
import { Server } from "../support/server.ts";
import {
  PLUGIN_DEFAULTS,
  publishUpdates,
  UPDATE_CASES,
  updateProject,
  updatesIn,
} from "../support/update_cases.ts";
import { LOCAL_REPOSITORY, mavenCommand, mvn, outputOf, scratchFolder } from "./maven.ts";
import { Tally } from "./tally.ts";

/** Runs goals of the plugin against a loopback repository, and gives the log. */
async function runGoals(project: Folder, server: Server, goals: string[], ...args: string[]) {
  project.write(
    "settings.xml",
    x.nest("settings/mirrors/mirror", x.tags({ id: "loopback", mirrorOf: "*", url: server.url })),
  );
  const [program, ...options] = mavenCommand();
  // Not `mvn` of maven.ts, which would block the server.
  const { stdout } = await new Deno.Command(program!, {
    cwd: project.root,
    args: [
      ...options,
      "--settings=settings.xml",
      `-Dmaven.repo.local=${project.path("local")}`,
      `-Dmaven.repo.local.tail=${LOCAL_REPOSITORY}`,
      ...args,
      ...goals.map((goal) => `${VERSIONS_PLUGIN}:${goal}`),
    ],
  }).output();
  const log = new TextDecoder().decode(stdout);
  if (!log.includes("BUILD SUCCESS")) throw new Error(log.slice(-3000));
  return log;
}

function fetchPlugin(): void {
  using scratch = scratchFolder();
  outputOf(mvn(scratch.path, `${VERSIONS_PLUGIN}:help`));
}

/** The plugin's and our updates for each case, from one loopback repository. */
async function answers(): Promise<{ name: string; theirs: string[]; ours: string[] }[]> {
  await using server = new Server();
  publishUpdates(server);
  fetchPlugin();
  const results = [];
  for (const [name, configuration] of Object.entries(UPDATE_CASES)) {
    using project = new Folder(updateProject(configuration));
    const goals = ["dependency", "property", "parent", "plugin"].map((kind) =>
      `display-${kind}-updates`
    );
    const log = await runGoals(project, server, goals, "-Dversions.outputLineWidth=200");
    // The plugin also lists each user of a property on its own, which no edit could follow.
    const theirs = [
      ...log.matchAll(
        /^\[INFO\] +(?:\$\{)?(g:(?!shared)[\w-]+|shared\.version)\}? \.* ?(\S+) -> (\S+)/gm,
      ),
    ]
      .map((match) => match.slice(1).join(" "));
    const flags = [...PLUGIN_DEFAULTS, "--settings=settings.xml", "--format=json"];
    const { code, out, err } = await project.pomtools("outdated", ...flags);
    const ours = code > 1 ? [err] : updatesIn(out);
    results.push({ name, ours, theirs: [...new Set(theirs)].sort() });
  }
  return results;
}

export async function updatesSuite(): Promise<void> {
  const tally = new Tally("Configurations for which outdated equals the versions plugin");
  for (const { name, ours, theirs } of await answers()) tally.compare(name, ours, theirs);
  tally.report();
}

export async function recordUpdates(): Promise<Record<string, unknown>> {
  return Object.fromEntries((await answers()).map(({ name, theirs }) => [name, theirs]));
}

/** What `use-latest-releases` and `update-properties` change under each way to hold something back. */
export async function recordHolds(): Promise<Record<string, unknown>> {
  await using server = new Server();
  publishForHolds(server);
  fetchPlugin();
  const results: Record<string, string> = {};
  for (const [name, [configuration, ...args]] of Object.entries(HOLD_CASES)) {
    const before = holdProject(configuration);
    using project = new Folder({ "pom.xml": before });
    await runGoals(project, server, ["use-latest-releases", "update-properties"], ...args);
    results[name] = updatesBetween(before, project.read("pom.xml"));
  }
  return results;
}
