import { join } from "node:path";
import { editedBytes } from "../../lib/source/change.ts";
import { append } from "../../lib/xml/edit.ts";
import { childOf, elementsOf, textOf, type XmlElement } from "../../lib/xml/nodes.ts";
import { parse } from "../../mod.ts";
import {
  mavenCommand,
  outputOf,
  pomtoolsCommand,
  run,
  scratchFolder,
  TUNING,
} from "../conformance/maven.ts";
import * as x from "../support/poms.ts";

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

/**
 * The median time and the highest memory of a whole process, after one run to warm the caches.
 *
 * @param command Gets the run's number, which is 0 for the one that warms.
 * @param prepare Runs before each, off the clock.
 */
export function measure(
  folder: string,
  runs: number,
  command: (run: number) => string[],
  prepare?: () => void,
): Measurement {
  using scratch = scratchFolder();
  const [report, log] = [join(scratch.path, "memory"), join(scratch.path, "log")];
  const samples = Array.from({ length: runs + 1 }, (_, n) => {
    prepare?.();
    const start = performance.now();
    // Into a file, since collecting megabytes from a pipe would be timed too.
    const timed = ["/usr/bin/time", "-f", "%x %M", "-o", report, ...command(n)];
    const { ok } = run("sh", ["-c", 'exec "$@" >"$0" 2>&1', log, ...timed], folder);
    const seconds = (performance.now() - start) / 1000;
    const [code, kilobytes] = Deno.readTextFileSync(report).trim().split("\n").at(-1)!.split(" ");
    // Findings give pomtools exit code 1, which is no failure of the run.
    if (!ok && (code !== "1" || command(n)[0] !== Deno.execPath())) {
      outputOf({ ok, out: Deno.readTextFileSync(log), err: "" });
    }
    return { seconds, megabytes: Number(kilobytes) / 1024 };
  }).slice(1);
  return {
    seconds: samples.map(({ seconds }) => seconds).sort((a, b) => a - b)[runs >> 1]!,
    megabytes: Math.max(...samples.map(({ megabytes }) => megabytes)),
  };
}

/** Times a job with a plain `deno run`, and with the options of the installed command. */
export function measureOurs(
  folder: string,
  args: readonly string[],
  prepare?: () => void,
): Measurement[] {
  return [[], TUNING].map((options) =>
    measure(folder, 9, () => [...pomtoolsCommand(...options), ...args], prepare)
  );
}

export const TABLE_HEAD =
  "| Project | Job | Maven's goal | Maven | `deno run` | Installed |\n|---|---|---|--:|--:|--:|";

/** A row of a Markdown table, with Maven's time and the ratios if that is given. */
export function printRow(
  project: string,
  job: string,
  ours: readonly Measurement[],
  maven?: Measurement & { goal: string },
): void {
  const theirs = maven ? [maven.goal, `${maven.seconds.toFixed(2)} s`] : ["", ""];
  const figures = ours.map(({ seconds, megabytes }) =>
    `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB` +
    (maven ? `, **${(maven.seconds / seconds).toFixed(1)}×**` : "")
  );
  console.log(`| ${[project, job, ...theirs, ...figures].join(" | ")} |`);
}

/** Times one job both ways. Maven goes first, as only its uncounted run may download. */
export function sideBySide(
  name: string,
  folder: string,
  ours: readonly string[],
  theirs: readonly string[],
  prepare?: () => void,
): void {
  const maven = measure(
    folder,
    3,
    (n) => [...mavenCommand(), ...n > 0 ? ["-o"] : [], ...theirs],
    prepare,
  );
  const goals = theirs.filter((word) => word[0] !== "-").map((goal) =>
    `\`${goal.replace(/^[^:]*:(?:maven-)?(.*?)(?:-maven)?(?:-plugin)?:[^:]*/, "$1")}\``
  );
  printRow(
    name,
    `\`${ours.join(" ")}\``,
    measureOurs(folder, [...ours, "-o"], prepare),
    { ...maven, goal: goals.length > 2 ? "all of them" : goals.join(" ") },
  );
}

/** Puts a plugin into a POM's build, in place of any other declaration of it there. */
export function addPlugin(pom: string, plugin: string): void {
  const { root, source } = parse(Deno.readFileSync(pom), pom);
  const build = childOf(root, "build");
  const plugins = childOf(build, "plugins");
  const idOf = (element: XmlElement) => textOf(childOf(element, "artifactId")!);
  const old = elementsOf(plugins).find((one) => idOf(one) === idOf(parse(plugin).root));
  const edit = old
    ? { ...old, text: plugin }
    : plugins
    ? append(plugins, plugin)
    : append(build ?? root, x.nest(build ? "plugins" : "build/plugins", plugin));
  Deno.writeFileSync(pom, editedBytes(source, [edit]));
}
