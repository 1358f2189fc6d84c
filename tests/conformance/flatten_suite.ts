import { basename, dirname, join, relative } from "node:path";
import { openSession } from "../../lib/host/open_session.ts";
import { idKey, pluginKey } from "../../lib/model/merge/keys.ts";
import { readModel } from "../../lib/model/read.ts";
import { FLATTEN_PLUGIN } from "../../lib/publish/flatten/options.ts";
import { parse, query } from "../../mod.ts";
import { PLACE_CASES } from "../support/flatten_places.ts";
import { filesIn } from "../support/folder.ts";
import { mvn, ourOptions, type Outcome, outputOf, pomtools, scratchFolder } from "./maven.ts";
import { describe, realDifferences } from "./models.ts";
import { attempt, Tally } from "./tally.ts";

export const FLATTEN_GOAL = `${FLATTEN_PLUGIN}:1.8.0:flatten`;

/** The files that a tool adds to a folder, which are then removed again. */
export function filesWritten(folder: string, action: () => void): Map<string, Uint8Array> {
  const before = new Set(filesIn(folder));
  action();
  return new Map(
    filesIn(folder).filter((path) => !before.has(path)).map((path) => {
      const bytes = Deno.readFileSync(path);
      Deno.removeSync(path);
      return [relative(folder, path), bytes];
    }),
  );
}

/** The files that the plugin writes in each case, when Maven chooses its release. */
export function recordFlattenPlaces(): Record<string, string[]> {
  return Object.fromEntries(
    Object.entries(PLACE_CASES).map(([name, { files, args = [] }]) => {
      using scratch = scratchFolder();
      for (const [file, text] of Object.entries(files)) {
        Deno.mkdirSync(dirname(join(scratch.path, file)), { recursive: true });
        Deno.writeTextFileSync(join(scratch.path, file), text);
      }
      const flatten = () => outputOf(mvn(scratch.path, ...args, `${FLATTEN_PLUGIN}:flatten`));
      return [name, [...filesWritten(scratch.path, flatten).keys()]];
    }),
  );
}

/** The plugin's goal, with the configuration of the root's own execution of it. */
export async function flattenGoalOf(folder: string): Promise<string | undefined> {
  const { session, root } = openSession(folder, ourOptions());
  const project = await attempt(() => session.project(root));
  if (typeof project === "string") return undefined;
  const execution = project.model.list("build", "plugins").filter((one) =>
    pluginKey(one) === FLATTEN_PLUGIN
  ).flatMap((one) => one.list("executions"))
    .find((one) => one.list("goals").some(({ value }) => value === "flatten"));
  return execution ? `${FLATTEN_GOAL}@${idKey(execution)}` : FLATTEN_GOAL;
}

/** `flatten` against the plugin: the same files, with the same model and comments. */
export async function flattenSuite(folders: readonly string[]): Promise<void> {
  const tally = new Tally("Flattened POMs equal to the plugin's");
  for (const project of folders) {
    using copy = scratchFolder(project);
    const folder = copy.path;
    // If a parent is missing, a first run of Maven fetches it.
    const goal = await flattenGoalOf(folder) ??
      (mvn(folder, "-N", "validate"), await flattenGoalOf(folder)) ??
      FLATTEN_GOAL;
    let ok = false;
    let outcome!: Outcome;
    const theirs = filesWritten(folder, () => ok = mvn(folder, goal).ok);
    if (!ok) {
      tally.leaveOut(basename(project), "Maven fails on it");
      continue;
    }
    const ours = filesWritten(folder, () => outcome = pomtools(folder, "flatten"));
    if (ours.size + theirs.size === 0) {
      if (outcome.ok) tally.leaveOut(basename(project), "neither writes a file");
      else tally.add(basename(project), outcome.err);
    }
    for (const name of new Set([...theirs.keys(), ...ours.keys()])) {
      const [a, b] = [ours.get(name), theirs.get(name)].map((bytes) => bytes && parse(bytes, name));
      const comments = (one: typeof a) =>
        JSON.stringify((query(one!, "//comment()") as { text: string }[]).map(({ text }) => text));
      const fault = !outcome.ok
        ? `pomtools fails: ${outcome.err}`
        : !a || !b
        ? `only ${a ? "we write" : "the plugin writes"} it`
        : describe(realDifferences(readModel(a), readModel(b))) ??
          (comments(a) === comments(b) ? undefined : "the comments differ");
      tally.add(`${basename(project)}/${name}`, fault);
    }
  }
  tally.report(`${folders.length} projects`);
}
