import { parseArgs } from "node:util";

export const OPTIONS_HELP = `\
  --jobs=NAME,…    Only these jobs, such as list,flatten or "check links"
  --edit=root      Edit the root POM before each run, and not the modules in turn
  --runs=9         Runs of pomtools
  --maven-runs=3   Runs of Maven, and of the warm JVM; 0 leaves both out
  --warm-ups=5     Runs that warm the JVM, and are not counted
  --download       Let Maven fill the local repository first
  BEFORE=CHECKOUT  Also time that checkout of pomtools, and compare the empty cache with it`;

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    "jobs": { type: "string" },
    "edit": { type: "string", default: "modules" },
    "runs": { type: "string", default: "9" },
    "maven-runs": { type: "string", default: "3" },
    "warm-ups": { type: "string", default: "5" },
    "download": { type: "boolean", default: false },
  },
});

function count(flag: "runs" | "maven-runs" | "warm-ups", least: number): number {
  const number = Number(values[flag]);
  if (Number.isInteger(number) && number >= least) return number;
  throw new Error(`--${flag} takes a whole number of at least ${least}.`);
}

if (!["modules", "root"].includes(values.edit)) throw new Error("--edit takes modules or root.");

export const OPTIONS = {
  positionals,
  jobs: values.jobs?.split(","),
  editsRoot: values.edit === "root",
  runs: count("runs", 1),
  mavenRuns: count("maven-runs", 0),
  warmUps: count("warm-ups", 1),
  download: values.download,
  before: Deno.env.get("BEFORE"),
};

export const isChosen = (job: string): boolean => OPTIONS.jobs?.includes(job) ?? true;

/** For the runs of Maven that prepare a job. */
export const OFFLINE_FLAGS = OPTIONS.download ? [] : ["-o"];
