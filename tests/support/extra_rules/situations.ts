import type { Finding } from "../../../mod.ts";
import * as x from "../poms.ts";
import { zipOf } from "../zip.ts";

export type Contents = Record<string, string | Uint8Array>;

/** One rule in one module. `@id@` in any text stands for that module's artifactId. */
export interface Situation {
  readonly rule: string;
  /** The rest of the module's POM. */
  readonly body?: string;
  /** Plugins that stand before the enforcer. */
  readonly plugins?: string;
  readonly phase?: string;
  /** By their paths from the module's folder. */
  readonly files?: Contents;
  /** The bodies of the module's parents, nearest first. `@rule@` moves the enforcer there. */
  readonly parents?: readonly string[];
}

/** Situations for the rules of one artifact, each to be run with every release. */
export interface Family {
  /** `groupId:artifactId` of the plugin's dependency. */
  readonly artifact: string;
  /** The artifact's version, and after `@` the enforcer's, if that is not the usual one. */
  readonly releases: readonly string[];
  readonly situations: Readonly<Record<string, Situation>>;
  /** The rule as a release needs it written. */
  spell?(rule: string, release: string): string;
  /** The files of the repository that the modules share. */
  readonly repository?: Contents;
  /** What the real rule blames, from its log. */
  blamedIn(log: string): string[];
  /** The same, from one of our findings. */
  blamedBy(finding: Finding): string[];
}

/** The files of an artifact, by default in the group `g`, with a jar for each file name suffix. */
export function published(id: string, body: string, jars: Record<string, Contents>): Contents {
  const [version, name, group = "g"] = id.split(":").reverse();
  const stem = `${group.replaceAll(".", "/")}/${name}/${version}/${name}-${version}`;
  return {
    [`${stem}.pom`]: x.project(id, body),
    ...Object.fromEntries(Object.entries(jars).map(([end, files]) => [stem + end, zipOf(files)])),
  };
}

export const moduleName = (release: number, situation: number) => `r${release}s${situation}`;

/**
 * A reactor with a module for each release and situation, beside a `repository` folder.
 *
 * @param isWanted Chooses among the modules, by their names.
 */
export function reactorOf(family: Family, isWanted = (_module: string) => true): Contents {
  const { artifact, releases, situations, repository = {} } = family;
  const files: Contents = {};
  const names = releases.flatMap((release, r) =>
    Object.values(situations).flatMap((situation, s) => {
      const name = moduleName(r, s);
      if (!isWanted(name)) return [];
      const named = (text: string) => text.replaceAll("@id@", name);
      const rule = family.spell?.(situation.rule, release) ?? situation.rule;
      const module = moduleOf({ ...situation, rule }, artifact, release);
      for (const [path, data] of Object.entries(module)) {
        files[named(`${name}/${path}`)] = typeof data === "string" ? named(data) : data;
      }
      return name;
    })
  );
  for (const [path, data] of Object.entries(repository)) files[`repository/${path}`] = data;
  return { ...files, "pom.xml": x.project("all:1", x.POM_PACKAGING, x.modules(...names)) };
}

function moduleOf(situation: Situation, artifact: string, release: string): Contents {
  const { rule, body = "", plugins = "", phase, files, parents = [] } = situation;
  const [version, enforcer = "3.6.2"] = release.split("@");
  const build = x.plugins(
    plugins,
    x.plugin(
      `org.apache.maven.plugins:maven-enforcer-plugin:${enforcer}`,
      version ? x.dependencies(`${artifact}:${version}`) : "",
      x.nest(
        "executions/execution",
        x.tags({ phase }),
        x.nest("goals/goal", "enforce"),
        x.nest("configuration/rules", rule),
      ),
    ),
  );
  const parentAt = (i: number, folder: string) =>
    i < parents.length ? x.parent(`@id@-p${i}:1`, x.tags({ relativePath: `${folder}p${i}` })) : "";
  const isInherited = parents.some((one) => one.includes("@rule@"));
  return {
    ...files,
    "pom.xml": x.project("@id@:1", parentAt(0, ""), body, isInherited ? "" : build),
    ...Object.fromEntries(parents.map((one, i) => [
      `p${i}/pom.xml`,
      x.project(
        `@id@-p${i}:1`,
        parentAt(i + 1, "../"),
        x.POM_PACKAGING,
        one.replace("@rule@", () => build),
      ),
    ])),
  };
}

/** `pass`, `error` for a configuration that is refused, or `fail` or `warn` with what is blamed. */
export function answerOf(verdict: string, blamed: readonly string[] = []): string {
  return [verdict, ...new Set(blamed.toSorted())].join(" ");
}
