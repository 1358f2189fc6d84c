// Random sections of a POM. An edit draws one section again.
import * as x from "../poms.ts";
import type { Dice } from "./dice.ts";

/** What makes a run fail or keeps it out of the cache. Each project has only a few of these. */
export const ODDITIES = [
  "ranges",
  "snapshots",
  "relocations",
  "missing POMs",
  "invalid POMs",
  "own repositories",
  "published children of the reactor",
  "os-maven-plugin",
  "rules on the reactor",
  "rules on the machine",
  "rules on contents",
  "warnings",
  "bans",
  "an old enforcer",
  "broken modules",
] as const;
export type Oddity = typeof ODDITIES[number];

export const LIBRARIES = ["a", "b", "c", "d", "e"];
/** These libraries take all their versions from the published BOM. */
const USERS_OF_BOM = ["a", "b"];
export const VERSIONS = ["1", "2", "3"];
export const MODULES = ["m1", "m2", "m3", "m4", "m5", "m6"];
export const MARKERS = ["marker", "notes.txt"];
export const VARIABLES = ["STAGE", "LEVEL"];
export const PROPERTIES = ["v", "w", "flag"];
export const PROFILES = ["p", "q"];

export const PLUGINS = {
  enforcer: "org.apache.maven.plugins:maven-enforcer-plugin:3.5.0",
  oldEnforcer: "org.apache.maven.plugins:maven-enforcer-plugin:3.0.0",
  extraRules: "org.codehaus.mojo:extra-enforcer-rules:1.9.0",
  dependency: "org.apache.maven.plugins:maven-dependency-plugin:3.8.1",
  ban: "com.inteligr8:ban-maven-plugin:1.4.1",
  flatten: "org.codehaus.mojo:flatten-maven-plugin:1.7.0",
};

export interface Place {
  readonly dice: Dice;
  readonly odd: ReadonlySet<Oddity>;
  /** The `artifactId` of the POM. */
  readonly name: string;
  readonly isPublished: boolean;
  /** The address of a repository that only some POMs name. */
  readonly extraUrl: string;
}

const oddly = ({ odd, dice }: Place, oddity: Oddity, percent: number) =>
  odd.has(oddity) && dice.chance(percent);

/** A library depends only on later libraries, and a module on earlier modules. */
function targetsOf(place: Place): string[] {
  const { name, isPublished } = place;
  const modules = isPublished ? [] : MODULES.slice(0, Math.max(0, MODULES.indexOf(name)));
  return [
    ...LIBRARIES.slice(LIBRARIES.indexOf(name) + 1),
    ...modules,
    ...modules,
    ...oddly(place, "published children of the reactor", 20) && name.length === 1 ? ["m1"] : [],
    ...oddly(place, "broken modules", 10) && !isPublished ? ["m6"] : [],
    ...oddly(place, "snapshots", 60) ? ["snap"] : [],
    ...oddly(place, "relocations", 60) ? ["moved"] : [],
    ...oddly(place, "missing POMs", 50) ? ["absent"] : [],
    ...oddly(place, "invalid POMs", 70) ? ["invalid", ...isPublished ? ["odd"] : []] : [],
    ...oddly(place, "own repositories", 50) ? ["extra"] : [],
  ].filter((target) => target !== name);
}

function versionOf(place: Place, target: string): string {
  if (target === "snap") return "1-SNAPSHOT";
  if (target === "odd") return "1/2";
  if (USERS_OF_BOM.includes(place.name) && LIBRARIES.includes(target)) return "";
  if (oddly(place, "ranges", 25)) return place.dice.pick(["[1,)", "[1,2]", "[1,3)"]);
  if (!LIBRARIES.includes(target)) return "1";
  return place.dice.pick([...VERSIONS, "${v}", "${w}"]);
}

function dependency(place: Place, target: string): string {
  const { dice } = place;
  const scope = dice.pick(["", "", "", "", "runtime", "test", "provided"]);
  const exclusion = x.nest("exclusions/exclusion", x.coordinates(`${dice.pick(LIBRARIES)}:`));
  return x.dependency(
    `${target}:${versionOf(place, target)}`,
    x.tags({ scope, optional: dice.maybe(8, "true") }) + dice.maybe(12, exclusion),
  );
}

function dependencies(place: Place, most: number): string {
  const items = place.dice.some(targetsOf(place), most).map((one) => dependency(place, one));
  const twice = oddly(place, "broken modules", 10) ? items.slice(0, 1) : [];
  return x.dependencies(...items, ...twice);
}

function management(place: Place): string {
  const { dice, name } = place;
  if (USERS_OF_BOM.includes(name)) return x.managed(x.bomImport("p-bom:1"));
  if (name === "p-bom") return x.managed(...LIBRARIES.map((one) => dependency(place, one)));
  if (!isParent(name) && dice.chance(60)) return "";
  const mayImport = name !== "bom";
  return x.managed(
    ...dice.some(LIBRARIES, 2).map((one) => dependency(place, one)),
    ...mayImport && dice.chance(30) ? [x.bomImport("p-bom:1")] : [],
    ...mayImport && name !== "root" && name !== "p-parent" &&
        dice.chance(place.isPublished ? 5 : 60)
      ? [x.bomImport("bom:1")]
      : [],
  );
}

function properties(place: Place, all: boolean): string {
  const { dice } = place;
  const names = all ? ["v", "w"] : dice.some(["v", "w", "flag"], 2);
  const texts = ["${env.STAGE}", "${java.version}", "${os.detected.name}", "${basedir}", "plain"];
  return x.properties({
    ...Object.fromEntries(names.map((name) => [name, dice.pick(VERSIONS)])),
    ...dice.chance(40) && { text: dice.pick(texts) },
    ...oddly(place, "warnings", 20) && { scope: "test", verbose: "true" },
  });
}

function profile(place: Place, id: string): string {
  const { dice } = place;
  const activation = dice.pick([
    "",
    x.nest("activeByDefault", "true"),
    x.nest("jdk", dice.pick(["17", "[21,)", "!17"])),
    x.nest("property/name", dice.pick(["flag", "!flag", "env.STAGE", "!env.LEVEL"])),
    x.nest("property", x.tags({ name: dice.pick(["env.LEVEL", "v"]), value: "2" })),
    x.nest(`file/${dice.pick(["exists", "missing"])}`, dice.pick(MARKERS)),
    x.nest("os/name", dice.pick(["linux", "plan9"])),
  ]);
  const body = dice.chance(50) ? dependencies(place, 2) : properties(place, false);
  return x.profile(id, x.nest("activation", activation), body);
}

function rule(place: Place): string {
  const { dice } = place;
  const file = x.nest("files/file", `\${project.basedir}/${dice.pick(MARKERS)}`);
  const library = `g:${dice.pick([...LIBRARIES, "m1"])}`;
  const ofReactor = {
    reactorModuleConvergence: "",
    requireNoRepositories: "",
    requireProfileIdsExist: "",
    requirePluginVersions: "",
    requireSameVersions: x.nest("dependencies/dependency", "g:*"),
  };
  const ofMachine = {
    requireEnvironmentVariable: x.tags({ variableName: dice.pick(VARIABLES) }),
    requireJavaVersion: x.tags({ version: dice.pick(["11", "21"]) }),
    requireMavenVersion: x.tags({ version: dice.pick(["3.6", "3.9.10"]) }),
  };
  const ofContents = {
    banDuplicateClasses: "",
    enforceBytecodeVersion: x.tags({ maxJdkVersion: "11" }),
    requireFilesSize: x.nest("maxsize", "1500") + x.nest("files/file", "${basedir}/../m1/pom.xml"),
  };
  const ofModule = {
    dependencyConvergence: "",
    requireUpperBoundDeps: "",
    bannedDependencies: x.nest("excludes/exclude", library + dice.pick(["", ":2", ":[2,)"])),
    banTransitiveDependencies: "",
    banDuplicatePomDependencyVersions: "",
    banCircularDependencies: "",
    requireReleaseDeps: "",
    ...!place.odd.has("an old enforcer") &&
      { banDynamicVersions: "", requireExplicitDependencyScope: "" },
    requireFilesExist: file,
    requireFilesDontExist: file,
    requireProperty: x.tags({
      property: dice.pick([...PROPERTIES, "env.LEVEL", "project.name", "project.parent.name"]),
      regex: "[12]",
    }),
    requirePropertyDiverges: x.tags({ property: "v" }),
    requireActiveProfile: x.tags({ profiles: dice.pick(PROFILES) }),
  };
  const [name, body] = dice.pick([
    ...Object.entries(ofModule),
    ...oddly(place, "rules on the reactor", 80) ? Object.entries(ofReactor) : [],
    ...oddly(place, "rules on the machine", 100) ? Object.entries(ofMachine) : [],
    ...oddly(place, "rules on contents", 100) ? Object.entries(ofContents) : [],
  ]);
  return x.nest(name, body);
}

const execution = (id: string, goal: string, ...configuration: string[]) =>
  x.nest(
    "executions/execution",
    x.tags({ id }) + x.nest("goals/goal", goal),
    x.nest("configuration", ...configuration),
  );

function build(place: Place): string {
  const { dice, name } = place;
  const graphRule = dice.pick([
    "<dependencyConvergence/>",
    "<requireUpperBoundDeps/>",
    x.nest("bannedDependencies/excludes/exclude", "g:*:[2,)"),
  ]);
  const rules = [rule(place), rule(place), dice.maybe(name === "root" ? 100 : 30, graphRule)];
  const enforcer = x.plugin(
    place.odd.has("an old enforcer") ? PLUGINS.oldEnforcer : PLUGINS.enforcer,
    x.dependencies(PLUGINS.extraRules),
    execution(name, "enforce", x.nest("rules", ...rules)),
  );
  const depMgt = x.plugin(
    PLUGINS.dependency,
    execution("mgt", "analyze-dep-mgt", x.tags({ failBuild: "true", ignoreDirect: "false" })),
  );
  const banned = x.nest(
    "artifact",
    x.coordinates(`${dice.pick(LIBRARIES)}:${dice.pick(VERSIONS)}`),
  );
  const ban = x.plugin(
    PLUGINS.ban,
    x.tags({ extensions: oddly(place, "warnings", 50) ? "" : "true" }),
    x.nest("configuration/includes", banned),
  );
  const flatten = x.plugin(
    PLUGINS.flatten,
    x.nest(
      "configuration",
      x.tags({
        flattenMode: dice.pick(["", "bom", "oss", "resolveCiFriendliesOnly"]),
        flattenDependencyMode: dice.maybe(50, "all"),
      }),
    ),
  );
  const extensions = [
    ...oddly(place, "os-maven-plugin", 40) ? ["kr.motd.maven:os-maven-plugin:1.7.1"] : [],
    ...oddly(place, "warnings", 20) ? ["fr.brouillard.oss:jgitver-maven-plugin:1"] : [],
  ];
  return x.nest(
    "build",
    x.nest("extensions", ...extensions.map((id) => x.nest("extension", x.coordinates(id)))),
    x.nest(
      "plugins",
      dice.maybe(name === "root" ? 100 : 40, enforcer),
      dice.maybe(25, depMgt),
      oddly(place, "bans", 50) ? ban : "",
      dice.maybe(25, flatten),
      dice.maybe(15, x.plugin(`${dice.pick(LIBRARIES)}:1`)),
    ),
  );
}

function parent(place: Place): string {
  const { dice, name, isPublished } = place;
  const version = isPublished && oddly(place, "ranges", 30) ? "[1,3)" : "1";
  const published = x.parent(`p-parent:${version}`, "<relativePath/>");
  if (name === "root") return dice.maybe(50, published);
  if (name.startsWith("p-")) return "";
  if (isPublished) {
    const inReactor = oddly(place, "published children of the reactor", 25);
    return inReactor ? x.parent("base:1") : dice.maybe(50, published);
  }
  if (name === "base") return "";
  if (name === "mid" || name === "bom") return x.parent("root:1");
  const beside = (other: string) => x.parent(`${other}:1`, x.nest("relativePath", `../${other}`));
  return dice.pick([x.parent("root:1"), x.parent("root:1"), beside("mid"), beside("base")]);
}

const isParent = (name: string) => !MODULES.includes(name) && !LIBRARIES.includes(name);

export const SECTIONS: Readonly<Record<string, (place: Place) => string>> = {
  // Shifts the lines of all that follows.
  comment: ({ dice }) => "<!-- -->\n".repeat(dice.below(4)),
  parent,
  name: (place) =>
    x.tags({ name: place.dice.pick(["", "1", "${v}", "${text}"]) }) +
    (oddly(place, "broken modules", 3) ? place.dice.pick(["<unknown/>", "<name>"]) : ""),
  properties: (place) =>
    properties(place, place.isPublished || ["root", "base"].includes(place.name)),
  dependencies: (place) => dependencies(place, isParent(place.name) ? 1 : 4),
  management,
  repositories: (place) =>
    oddly(place, "own repositories", 40)
      ? x.nest(
        "repositories/repository",
        x.tags({ id: "extra", url: place.extraUrl }),
        place.dice.maybe(30, x.nest("releases/enabled", "false")),
      )
      : "",
  relocation: (place) =>
    oddly(place, "relocations", 8) && place.name !== "e" && !isParent(place.name)
      ? x.nest("distributionManagement/relocation", x.coordinates(`e:${place.dice.pick(VERSIONS)}`))
      : "",
  profiles: (place) => x.profiles(...place.dice.some(PROFILES, 2).map((id) => profile(place, id))),
  build: (place) => place.isPublished ? "" : build(place),
};
