import { cpSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathOf } from "../../lib/resolve/repository/layout.ts";
import { filesIn } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { cacheMode, inCacheMode } from "./cache_mode.ts";

/** The releases that pomtools is compared with, oldest first. */
export const MAVEN_VERSIONS = ["3.9.16", "3.10.2", "4.0.0-rc-7"] as const;
export const LOCAL_REPOSITORY = join(Deno.env.get("HOME")!, ".m2", "repository");
export const HELP_PLUGIN = "org.apache.maven.plugins:maven-help-plugin:3.5.2";
const REPO = join(import.meta.dirname!, "..", "..");
export const WORK = join(Deno.env.get("TMPDIR") ?? "/tmp", "pomtools-referee");

export interface Outcome {
  readonly ok: boolean;
  readonly code: number;
  readonly out: string;
  readonly err: string;
}

export function run(program: string, args: readonly string[], cwd?: string): Outcome {
  const { success, code, stdout, stderr } = new Deno.Command(program, { args: [...args], cwd })
    .outputSync();
  const decoder = new TextDecoder();
  return { ok: success, code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
}

/** The output of a run that has to succeed. */
export function outputOf({ ok, out, err }: Outcome): string {
  if (ok) return out;
  throw new Error(`A tool failed:\n${(out + err).slice(-3000)}`);
}

/** The release that the helpers here run, and to which they pin pomtools. */
export const mavenVersion = (): string => Deno.env.get("REFEREE_MAVEN") || MAVEN_VERSIONS[0];

/**
 * Makes a release the referee until the result is disposed of. It comes first on the PATH too, where
 * pomtools finds the address of central and the global settings.
 */
export function useMaven(version: string): Disposable {
  const before = { version: mavenVersion(), path: Deno.env.get("PATH") ?? "" };
  const set = (version: string, path: string) => {
    Deno.env.set("REFEREE_MAVEN", version);
    Deno.env.set("PATH", path);
  };
  set(version, join(mavenHome(version), "bin") + delimiter + before.path);
  return { [Symbol.dispose]: () => set(before.version, before.path) };
}

/** What an action gives with each release as the referee, by version. */
export async function withEachMaven<T>(
  action: (version: string) => T | Promise<T>,
  versions: readonly string[] = MAVEN_VERSIONS,
): Promise<Record<string, T>> {
  const results: Record<string, T> = {};
  for (const version of versions) {
    using _maven = useMaven(version);
    results[version] = await action(version);
  }
  return results;
}

/** Where a release is installed. Any installed `mvn` fetches it. */
export function mavenHome(version = mavenVersion()): string {
  const home = join(WORK, `apache-maven-${version}`);
  if (exists(home)) return home;
  const artifact = `org.apache.maven:apache-maven:${version}:tar.gz:bin`;
  Deno.mkdirSync(WORK, { recursive: true });
  outputOf(
    run("mvn", ["-B", "dependency:get", "-Dtransitive=false", `-Dartifact=${artifact}`], WORK),
  );
  const folder = join(LOCAL_REPOSITORY, "org/apache/maven/apache-maven", version);
  outputOf(run("tar", ["xzf", join(folder, `apache-maven-${version}-bin.tar.gz`)], WORK));
  return home;
}

export const mavenCommand = (): string[] => [join(mavenHome(), "bin", "mvn"), "-B"];
export const pomtoolsCommand = (
  ...options: string[]
): string[] => [Deno.execPath(), "run", "-A", ...options, join(REPO, "cli.ts")];

/** Deno's options for the installed command, from the first line of cli.ts. */
export const TUNING = Deno.readTextFileSync(join(REPO, "cli.ts")).split("\n")[0]!.split(" ")
  .filter((word) => word.startsWith("--"));

export function mvn(cwd: string, ...args: string[]): Outcome {
  const [program, ...options] = mavenCommand();
  return run(program!, [...options, ...args], cwd);
}

/** Only Maven fills the local repository, and a project's wrapper does not choose the release. */
export const ourOptions = () => ({
  offline: true,
  mavenVersion: mavenVersion(),
  cache: cacheMode() !== "none",
});
export const releaseFlag = (): string => `--maven-version=${mavenVersion()}`;

export function pomtools(cwd: string, ...args: string[]): Outcome {
  return inCacheMode(args[0]!, (denoOptions, flags) => {
    const [program, ...options] = pomtoolsCommand(...denoOptions);
    return run(program!, [...options, ...args, ...flags, "-o", releaseFlag()], cwd);
  });
}

/** Puts questions, rows of words, to a program in java/ that uses Maven's classes. */
export function askJava<Answer>(program: string, rows: readonly (readonly string[])[]): Answer[] {
  using scratch = scratchFolder();
  const questions = join(scratch.path, "questions");
  Deno.writeTextFileSync(questions, rows.map((row) => `${row.join("\t")}\n`).join(""));
  const classpath = mavenClasspath();
  const source = join(import.meta.dirname!, "java", `${program}.java`);
  const out = outputOf(run("java", ["-Dfile.encoding=UTF-8", "-cp", classpath, source, questions]));
  return out.trimEnd().split("\n").map((line) => JSON.parse(line));
}

/** A temporary folder, empty or a copy of a project without its history. */
export function scratchFolder(project?: string): Disposable & { path: string } {
  const parent = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "pomtools-" }));
  const path = join(parent, "project");
  if (project === undefined) Deno.mkdirSync(path);
  else cpSync(project, path, { recursive: true, filter: (source) => !source.endsWith("/.git") });
  return { path, [Symbol.dispose]: () => Deno.removeSync(parent, { recursive: true }) };
}

export function exists(path: string): boolean {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** The classpath of a published tool. */
export function classpathOfTool(...coordinates: string[]): string {
  using scratch = scratchFolder();
  Deno.writeTextFileSync(
    join(scratch.path, "pom.xml"),
    x.project("tool:1", x.dependencies(...coordinates)),
  );
  outputOf(mvn(scratch.path, "dependency:build-classpath", "-Dmdep.outputFile=classpath"));
  return Deno.readTextFileSync(join(scratch.path, "classpath"));
}

/** A published file, given as `groupId:artifactId:version:extension`. */
export function fetched(id: string): string {
  const [groupId = "", artifactId = "", version = "", extension = "jar"] = id.split(":");
  const path = join(LOCAL_REPOSITORY, pathOf({ groupId, artifactId, version, extension }));
  using scratch = scratchFolder();
  if (!exists(path)) {
    outputOf(mvn(scratch.path, "dependency:get", "-Dtransitive=false", `-Dartifact=${id}`));
  }
  return path;
}

/** Runs a program in java/ with some classpath. */
export function runJava(program: string, classpath: string, ...args: string[]): Outcome {
  return run("java", [
    "-cp",
    classpath,
    join(import.meta.dirname!, "java", `${program}.java`),
    ...args,
  ]);
}

/** Compiles the Maven extension in a folder of java/, and gives the flag that loads it. */
export function extensionFlag(name: string, classes: string): string {
  cpSync(join(import.meta.dirname!, "java", name), classes, { recursive: true });
  const sources = filesIn(classes).filter((path) => path.endsWith(".java"));
  outputOf(run("javac", ["--release", "17", "-proc:none", "-cp", mavenClasspath(), ...sources]));
  return `-Dmaven.ext.class.path=${classes}`;
}

function mavenClasspath(): string {
  return ["lib", "boot"].map((folder) => join(mavenHome(), folder, "*")).join(delimiter);
}
