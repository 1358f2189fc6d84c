import type { Job, Project } from "./job.ts";
import { OPTIONS } from "./options.ts";
import type { OurTimes } from "./time_pomtools.ts";
import type { Measurement } from "./timing.ts";

interface Row {
  readonly project: Project;
  readonly job: Job;
  readonly ours: OurTimes;
  readonly maven?: Measurement;
  readonly warmJvm?: Measurement;
  /** How the outputs compare. */
  readonly output: string;
}

const print = (cells: readonly string[]) => console.log(`| ${cells.join(" | ")} |`);

export function printHead(): void {
  console.log(
    "Each cell has the median time and the peak memory. pomtools' cells then have how many times " +
      "faster it is than **Maven** and than the warm JVM (MavenCli, run repeatedly in one JVM).\n",
  );
  const figures = ["Maven", "Warm JVM", "`deno run`", "Empty cache", "Installed", "Bundle"];
  if (OPTIONS.before) figures.push("Before", "Empty cache to before", "`deno run` to before");
  print(["Project", "Job", "Maven's goal", ...figures, "Output"]);
  print(["---", "---", "---", ...figures.map(() => "--:"), "---"]);
}

export function printRow({ project, job, ours, maven, warmJvm, output }: Row): void {
  const { warm, empty, installed, bundle, before, floor } = ours;
  const withRatios = (one: Measurement) =>
    [
      figuresOf(one),
      maven && `**${ratio(maven, one)}**`,
      warmJvm && ratio(warmJvm, one),
      floor && `${ratio(one, floor)} the floor`,
    ].filter(Boolean).join(", ");
  print([
    project.name,
    `\`${job.name}\``,
    floor ? `The floor: ${figuresOf(floor)}` : goalsOf(job),
    figuresOf(maven),
    figuresOf(warmJvm),
    ...[warm, empty, installed, bundle].map(withRatios),
    ...before ? [figuresOf(before), changeOf(before, empty), changeOf(before, warm)] : [],
    output,
  ]);
}

const ratio = (a: Measurement, b: Measurement) => `${(a.seconds / b.seconds).toFixed(1)}×`;

function figuresOf(one?: Measurement): string {
  if (!one) return "";
  return `${one.seconds.toFixed(one.seconds < 1 ? 3 : 2)} s, ${one.megabytes.toFixed(0)} MB`;
}

function changeOf(before: Measurement, now: Measurement): string {
  const percent = (key: keyof Measurement) =>
    (now[key] / before[key] - 1).toLocaleString("en", { style: "percent", signDisplay: "always" });
  return `${percent("seconds")} time, ${percent("megabytes")} memory`;
}

/** Maven's goals by their short names, such as `help:evaluate`. */
function goalsOf({ maven }: Job): string {
  const goals = (maven?.args ?? []).filter((word) => word[0] !== "-").map((goal) =>
    goal.replace(/^[^:]*:(?:maven-)?(.*?)(?:-maven)?(?:-plugin)?:[^:]*(:[^@]*).*/, "$1$2")
  );
  return goals.length > 2 ? `all ${goals.length}` : goals.map((goal) => `\`${goal}\``).join(" ");
}
