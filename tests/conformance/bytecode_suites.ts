import { basename, delimiter, join } from "node:path";
import { classReaders } from "../../lib/host/machine.ts";
import { Folder } from "../support/folder.ts";
import { linkCases } from "../support/link_cases.ts";
import { findingsOf, forbiddenByTool, SNIFFER } from "./bytecode_tools.ts";
import { forbiddenKeys } from "./check_comparison.ts";
import { checksSuite } from "./checks_suite.ts";
import { linkErrors, writeLinkJars } from "./link_jars.ts";
import {
  classpathOfTool,
  fetched,
  outputOf,
  pomtools,
  pomtoolsCommand,
  run,
  runJava,
  scratchFolder,
} from "./maven.ts";
import { attempt, Tally } from "./tally.ts";

/** `check links` against the JVM: on the link cases, and that each finding on some built projects is true. */
export function linksSuite(projects: readonly string[]): void {
  using scratch = scratchFolder();
  writeLinkJars(scratch.path);
  const tally = new Tally("Library changes judged as by the JVM");
  const errors = linkErrors(scratch.path, "new.jar");
  const findings = findingsOf(scratch.path, "links", "--classes=app.jar", "--classpath=new.jar");
  linkCases().forEach(({ name, id }, i) =>
    tally.compare(
      name,
      findings.some(({ className }) => className!.includes(`.${id}.`)),
      errors[i] !== null,
    )
  );
  tally.report(`${errors.filter(Boolean).length} throw`);
  for (const project of projects) {
    const truths = new Tally(`Findings on ${basename(project)} that the JVM confirms`);
    const classpath = outputOf(pomtools(project, "classpath", "--scope=runtime")).trim();
    const found = findingsOf(project, "links");
    const answers = outputOf(runJava("Exists", classpath, ...found.map(({ subject }) => subject)))
      .trim().split("\n");
    found.forEach(({ rule, message }, i) =>
      truths.add(
        message,
        rule.startsWith("missing") && answers[i] === "false" ? undefined : "unconfirmed",
      )
    );
    truths.report();
  }
}

const PUBLISHED_SIGNATURES = [
  "org.codehaus.mojo.signature:java18:1.0:signature",
  "net.sf.androidscents.signature:android-api-level-21:5.0.1_r2:signature",
  "com.toasttab.android:gummy-bears-api-21:0.8.0:signature",
];

/** `check api` against Animal Sniffer's plugin, and each side's reading of the other's signature files. */
export function apiSuite(projects: readonly string[]): void {
  const files = new Tally("Signature files with as many classes and members for both readers");
  using scratch = scratchFolder();
  const direct = (...args: string[]) =>
    outputOf(
      run(Deno.execPath(), [...pomtoolsCommand().slice(1), "signatures", ...args], scratch.path),
    );
  direct("build", "--release=11", "--output=ours.signature");
  const sniffer = classpathOfTool(SNIFFER);
  for (const path of [join(scratch.path, "ours.signature"), ...PUBLISHED_SIGNATURES.map(fetched)]) {
    const lines = Object.groupBy(
      direct("show", path).trimEnd().split("\n"),
      (line) => line.startsWith(" ") ? "members" : "classes",
    );
    files.compare(
      basename(path),
      `${lines.classes!.length} ${lines.members!.length}`,
      outputOf(runJava("Sniff", sniffer, "count", path)).trim(),
    );
  }
  files.report();

  if (projects.length > 0) checksSuite(projects);
}

const BUNDLED = [
  "jdk-unsafe-17",
  "jdk-deprecated-17",
  "jdk-internal-17",
  "jdk-non-portable",
  "jdk-system-out",
  "jdk-reflection",
];

/** `check forbidden` against the real tool, on jars with all the bundled signatures for the JDK. */
export async function forbiddenSuite(jars: readonly string[]): Promise<void> {
  const tally = new Tally("Findings that both sides name");
  for (const jar of jars) {
    const root = classReaders().roots.at(jar);
    const entries = root.classEntries().filter((entry) => !entry.startsWith("META-INF/"));
    using folder = new Folder(
      Object.fromEntries(entries.map((entry) => [entry, root.archive.read(entry)!])),
    );
    const others = jars.filter((one) => one !== jar).join(delimiter) || ".";
    const theirs = new Set(forbiddenByTool("-d", folder.root, "-c", others, "-b", BUNDLED.join()));
    const flags = ["--classes=.", `--classpath=${others}`, `--bundled=${BUNDLED.join()}`];
    const found = await attempt(() => findingsOf(folder.root, "forbidden", ...flags));
    const ours = typeof found === "string"
      ? [found]
      : found.flatMap((one) => forbiddenKeys(one, theirs));
    tally.compareSets(basename(jar), ours, theirs);
  }
  tally.report();
}
