import { join } from "node:path";
import {
  mavenCommand,
  mavenHome,
  type Outcome,
  outputOf,
  scratchFolder,
} from "../conformance/maven.ts";
import { collect, type Job, type MavenJob, type Output, type Project } from "./job.ts";
import { OPTIONS } from "./options.ts";
import { type Measurement, median, megabytesIn, reportingMemory, timed } from "./timing.ts";

/** With the output of the last run. */
export type MavenTimes = Measurement & { readonly output: Output };

function checked(outcome: Outcome): Outcome {
  outputOf(outcome);
  return outcome;
}

/** One run of `mvn`. */
export function timeMaven(project: Project, job: Job, { args }: MavenJob): MavenTimes {
  const { seconds, megabytes, ...outcome } = timed(
    [...mavenCommand(), "-o", ...args],
    project.folder,
  );
  return { seconds, megabytes, output: collect(project, job, checked(outcome)) };
}

/**
 * Runs Maven again and again in one JVM, and counts the later runs. Unlike mvnd, each run sets up
 * Maven's container and loads the plugins anew.
 */
export async function timeWarmJvm(
  project: Project,
  job: Job,
  { args }: MavenJob,
): Promise<MavenTimes> {
  using scratch = scratchFolder();
  const log = join(scratch.path, "log");
  const report = join(scratch.path, "memory");
  const [program, ...words] = [
    ...reportingMemory(report),
    "java",
    `-Dmaven.home=${mavenHome()}`,
    `-Dmaven.multiModuleProjectDirectory=${project.folder}`,
    "-cp",
    join(mavenHome(), "boot", "*"),
    join(import.meta.dirname!, "java", "WarmMaven.java"),
    log,
    "-B",
    "-o",
    ...args,
  ];
  const jvm = new Deno.Command(program!, {
    args: words,
    cwd: project.folder,
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const questions = jvm.stdin.getWriter();
  const answers = jvm.stdout.getReader();
  const runs: { seconds: number; output: Output }[] = [];
  try {
    while (runs.length < OPTIONS.warmUps + OPTIONS.mavenRuns) {
      job.edit?.();
      Deno.writeTextFileSync(log, "");
      const start = performance.now();
      await questions.write(new TextEncoder().encode("\n"));
      const { value: answer } = await answers.read();
      const seconds = (performance.now() - start) / 1000;
      const code = parseInt(new TextDecoder().decode(answer));
      const outcome = { ok: code === 0, code, out: Deno.readTextFileSync(log), err: "" };
      runs.push({ seconds, output: collect(project, job, checked(outcome)) });
    }
  } finally {
    await questions.close();
    await jvm.status;
  }
  return {
    seconds: median(runs.slice(OPTIONS.warmUps).map(({ seconds }) => seconds)),
    megabytes: megabytesIn(report),
    output: runs.at(-1)!.output,
  };
}
