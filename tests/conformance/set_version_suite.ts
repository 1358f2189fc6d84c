import { readFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { filesIn, Folder } from "../support/folder.ts";
import { newLines, SET_VERSION_CASES } from "../support/set_version_cases.ts";
import { invokerRuns } from "./invoker.ts";
import { exists, mvn, type Outcome, pomtools, scratchFolder } from "./maven.ts";
import { Tally } from "./tally.ts";

export const GOAL = "org.codehaus.mojo:versions-maven-plugin:2.23.0:set";
const NO_BACKUP = "-DgenerateBackupPoms=false";
const NEW_VERSION = "99.9.9";
const LINES_SHOWN = 10;

/** The plugin refreshes timestamps by default, and pomtools only when asked. So both are asked. */
const REFRESH = "-DupdateBuildOutputTimestampPolicy=onchange";

/**
 * `set-version` against `versions:set` with the same flags, on copies of each project. A project
 * with an invoker.properties gets the flags that this names.
 */
export function setVersionSuite(folders: readonly string[]): void {
  const runs = new Tally("Runs of set-version that leave every file as versions:set does");
  const roundTrips = new Tally("Projects that a new version and back restores");
  let changedLines = 0;
  let staleParents = 0;
  for (const project of folders) {
    const invocations = invocationsOf(project);
    using ours = scratchFolder(project);
    using theirs = scratchFolder(project);
    for (const given of invocations) {
      const flags = given.join().includes("OutputTimestamp") ? given : [...given, REFRESH];
      const our = editOf(ours.path, () => pomtools(ours.path, "set-version", ...flags));
      const their = editOf(theirs.path, () => mvn(theirs.path, GOAL, NO_BACKUP, ...flags));
      changedLines += their.lines.length;
      runs.add(`${basename(project)} ${given.join(" ")}`, differenceOf(our, their));
    }
    if (invocations.length === 0) {
      runs.leaveOut(basename(project), "it does not run the goal");
      continue;
    }
    const trip = roundTrip(project, invocations[0]!);
    staleParents += trip.staleParents;
    roundTrips.add(basename(project), trip.difference);
  }
  runs.report(`the plugin changed ${changedLines} lines`);
  roundTrips.report(`but for ${staleParents} stale <parent> versions, which were named`);
}

/** The flags of each run of the goal `set`. `-N` is left out, as the plugin reads the modules anyway. */
function invocationsOf(project: string): string[][] {
  return invokerRuns(project, /:set$/) ?? [[`-DnewVersion=${NEW_VERSION}`]];
}

interface Edit extends Outcome {
  readonly lines: readonly string[];
}

function editOf(folder: string, action: () => Outcome): Edit {
  const before = snapshotOf(folder);
  const outcome = action();
  return { ...outcome, lines: newLines(before, snapshotOf(folder)) };
}

function snapshotOf(folder: string): Record<string, string> {
  return Object.fromEntries(
    filesIn(folder).filter((path) => /(\.xml|maven\.config)$/.test(path) && exists(path))
      .map((path) => [relative(folder, path), readFileSync(path, "latin1")]),
  );
}

function differenceOf(ours: Edit, theirs: Edit): string | undefined {
  if (!ours.ok) return `${theirs.ok ? "pomtools refuses" : "both refuse"}: ${ours.err.trim()}`;
  if (!theirs.ok) return `the plugin fails: ${/^\[ERROR\].*/m.exec(theirs.out)?.[0] ?? theirs.err}`;
  const only = (label: string, one: Edit, other: Edit) => {
    const lines = one.lines.filter((line) => !other.lines.includes(line));
    const more = lines.length > LINES_SHOWN ? [`and ${lines.length - LINES_SHOWN} more`] : [];
    return [...lines.slice(0, LINES_SHOWN), ...more].map((line) => `\n    ${label} ${line}`);
  };
  return [...only("ours  ", ours, theirs), ...only("theirs", theirs, ours)].join("") || undefined;
}

function roundTrip(project: string, flags: readonly string[]) {
  using copy = scratchFolder(project);
  // Of the project's flags, only one that names another POM file is needed.
  const file = flags.includes("-f") ? ["-f", flags[flags.indexOf("-f") + 1]!] : [];
  const setVersion = (version: string) =>
    pomtools(copy.path, "set-version", ...file, "--format=json", version);
  const before = snapshotOf(copy.path);
  const there = setVersion(NEW_VERSION);
  const back = there.ok ? setVersion(JSON.parse(there.out).versions[0].from) : there;
  if (!back.ok) return { staleParents: 0, difference: `pomtools refuses: ${back.err.trim()}` };
  const named = [...there.err.matchAll(/^(.*?:\d+):\d+: warning: <parent>/gm)].map(([, at]) => at);
  const changed = newLines(before, snapshotOf(copy.path));
  const unnamed = changed.filter((line) => !named.some((at) => line.startsWith(`${at}: `)));
  return {
    staleParents: changed.length - unnamed.length,
    difference: unnamed.map((line) => `\n    ${line}`).join("") || undefined,
  };
}

/** The lines that the plugin changes in each of our own cases. */
export function recordSetVersion(): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(SET_VERSION_CASES).map(([name, { files, flags }]) => {
      using folder = new Folder(files);
      const { ok, out, lines } = editOf(
        folder.root,
        () => mvn(folder.root, GOAL, NO_BACKUP, ...flags),
      );
      if (!ok && !out.includes(`Failed to execute goal ${GOAL}`)) throw new Error(out);
      return [name, ok ? lines : "fails"];
    }),
  );
}
