import { mvn, scratchFolder } from "../conformance/maven.ts";
import { Tally } from "../conformance/tally.ts";
import { collect, type Job, type Project } from "./job.ts";
import { isChosen, OPTIONS } from "./options.ts";
import { printRow } from "./table.ts";
import { type MavenTimes, timeMaven, timeWarmJvm } from "./time_maven.ts";
import { type OurTimes, Pomtools } from "./time_pomtools.ts";
import { summaryOf } from "./timing.ts";

/** Times a job on all sides and prints its row. A failure or a difference fails the whole run. */
export async function measure(project: Project, job: Job, runs = OPTIONS.runs): Promise<void> {
  if (!isChosen(job.name)) return;
  const { maven } = job;
  if (maven && OPTIONS.download) collect(project, job, mvn(project.folder, ...maven.args));
  using caches = scratchFolder();
  const pomtools = new Pomtools(project, job, caches.path);
  const sameOutputs = new Tally("Outputs that are those of an empty cache");
  const tallies = [sameOutputs];
  const mavenRuns = maven ? Math.min(OPTIONS.mavenRuns, runs) : 0;
  let remark = "";
  const compared = (theirs: MavenTimes) => {
    const { output } = pomtools.run("warm", maven!.ourFlags);
    tallies.push(...maven!.compare(output, theirs.output));
    remark = maven!.remark?.(output, theirs.output) ?? "";
    return theirs;
  };
  const colds: MavenTimes[] = [];
  // Maven's runs are spread over the rounds, since the machine's speed drifts.
  const afterRound = (round: number) => {
    if (colds.length * runs >= (round + 1) * mavenRuns) return;
    colds.push(compared(timeMaven(project, job, maven!)));
  };
  let warmJvm: MavenTimes | undefined;
  let ours: OurTimes;
  try {
    // The warm JVM goes first, and so brings Maven's files into memory for `mvn` too.
    if (mavenRuns > 0) warmJvm = compared(await timeWarmJvm(project, job, maven!));
    ours = await pomtools.time(sameOutputs, runs, afterRound);
  } catch (error) {
    return fail(project, job, error as Error);
  }
  const cold = colds.length > 0 ? summaryOf(colds) : undefined;
  const failed = tallies.filter((tally) => !tally.passes);
  for (const tally of failed) fail(project, job, new Error(tally.lines().join("\n")));
  const verdict = failed.length > 0
    ? "**DIFFERS**"
    : cold
    ? "as Maven's"
    : "as with an empty cache";
  const output = [verdict, remark].filter(Boolean).join("; ");
  printRow({ project, job, ours, maven: cold, warmJvm, output });
}

function fail(project: Project, job: Job, error: Error): undefined {
  console.error(`FAILED: ${job.name} on ${project.name}. ${error.message}`);
  Deno.exitCode = 1;
}
