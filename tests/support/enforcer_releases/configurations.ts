import { bans, LENIENT_XSL, list, POM_RULES, rule } from "../enforcer_cases.ts";
import * as x from "../poms.ts";
import { enforcerAt, type Files, reactorOf, REPOSITORY } from "./projects.ts";

export interface Configured {
  /** What the execution's `<configuration>` holds. */
  readonly configuration: string;
  /** The rest of the module's POM. */
  readonly body?: string;
  /** A dependency of the plugin. */
  readonly library?: string;
  readonly parent?: string;
}

const rules = (xml: string, body?: string): Configured => ({
  configuration: x.nest("rules", xml),
  body,
});
const failing = (parameters: string, properties: Record<string, string> = {}): Configured => ({
  configuration: parameters + x.nest("rules", "<alwaysFail/>"),
  body: x.properties(properties),
});
const property = (value: string, regex = "") =>
  rules(rule("requireProperty", { property: "p", regex }), x.properties({ p: value }));
const implemented = (name: string, className: string) =>
  rules(`<${name} implementation="org.apache.maven.${className}"/>`);
const withLibrary = (library: string, xml: string): Configured => ({ ...rules(xml), library });
const files = (...names: string[]) => list("files", ...names);
const OLD_EXTRA = "org.codehaus.mojo:extra-enforcer-rules:1.4";
const NEW_EXTRA = "org.codehaus.mojo:extra-enforcer-rules:1.12.0";
export const LIBRARIES = [OLD_EXTRA, NEW_EXTRA];
const publishedParent = (id: string) => x.parent(id, "<relativePath/>") + REPOSITORY;
const draftParent = publishedParent("draft-parent:1-SNAPSHOT");
const hostedParent = publishedParent("hosted-parent:1");
const reported = (id: string) =>
  x.nest("reporting/plugins", x.plugin(`org.apache.maven.plugins:${id}`));

const inActiveProfile = (body: string) =>
  x.profiles(x.profile("on", x.nest("activation/activeByDefault", "true"), body));
const managedIn = (scope: string) => x.managed(x.dependency("leaf:1", x.nest("scope", scope)));

/** Each is a module of its own. */
export const CONFIGURATIONS: readonly Configured[] = [
  ...POM_RULES.map(([one, body]) => rules(one, body)),

  // The plugin's own parameters.
  failing("<skip>true</skip>"),
  failing("<skip/>", { "enforcer.skip": "true" }),
  failing("<skip>false</skip>", { "enforcer.skip": "true" }),
  failing("<skip>${unset}</skip>", { "enforcer.skip": "true" }),
  failing("<skip>true</skip><skip>false</skip>"),
  failing("<skip>yes</skip>"),
  failing("", { "enforcer.skip": "${unset}" }),
  failing("<fail>no</fail>"),
  failing("<fail>${unset}</fail>", { "enforcer.fail": "false" }),
  failing("", { "enforcer.fail": "${unset}" }),
  failing("<Skip>true</Skip>"),
  failing("<failIfNoRules>false</failIfNoRules>", { "enforcer.skipRules": "alwaysFail" }),
  failing("", { "enforcer.skipRules": "alwaysFail" }),
  failing(`<failIfNoRules>false</failIfNoRules>${list("rulesToSkip", "alwaysFail")}`),
  failing(`<failIfNoRules>false</failIfNoRules>${list("rulesToSkip", "alwaysFail")}`, {
    "enforcer.skipRules": "alwaysPass",
  }),
  failing("<failIfNoRules>false</failIfNoRules><rulesToSkip>alwaysFail</rulesToSkip>", {
    "enforcer.skipRules": "alwaysPass",
  }),
  failing("<failIfNoRules>false</failIfNoRules><rulesToSkip>other, alwaysFail</rulesToSkip>"),
  failing("", { "enforcer.rules": "alwaysPass" }),
  failing("", { rules: "alwaysPass" }),
  failing("", { rules: "alwaysPass", "enforcer.rules": "alwaysPass" }),
  rules(rule("alwaysFail", { level: "WARN" }), x.properties({ "enforcer.rules": "alwaysFail" })),
  { configuration: "<failOnError>true</failOnError><rules><alwaysPass/></rules>" },
  { configuration: "<rules/>" },
  { configuration: "<rules/><failIfNoRules>false</failIfNoRules>" },
  { configuration: "<rules/><fail-if-no-rules>false</fail-if-no-rules>" },
  { configuration: "<skip>true</skip><rules><noSuchRule/></rules>" },
  { configuration: "<skip>true</skip><rules><alwaysPass><odd>1</odd></alwaysPass></rules>" },
  { configuration: "<fail>false</fail><rules><noSuchRule/></rules>" },
  {
    configuration: "<rulesToSkip>noSuchRule</rulesToSkip><rules><alwaysPass/><noSuchRule/></rules>",
  },

  // A rule's parameters.
  rules(rule("alwaysPass", { odd: "1" })),
  rules(rule("alwaysPass", { ruleName: "ours" })),
  rules(rule("alwaysPass", { level: "${unset}" })),
  rules("<alwaysPass>text</alwaysPass>"),
  rules(rule("dependencyConvergence", { message: "text" })),
  rules(rule("dependencyConvergence", { level: "WARN" })),
  rules(rule("dependencyConvergence", { excludedScopes: "test" })),
  rules(rule("requireUpperBoundDeps", { excludes: "g:leaf" })),
  rules(rule("requireUpperBoundDeps", { includes: "g:leaf" })),
  rules(rule("bannedPlugins", { searchTransitive: "false" })),
  rules(rule("banDistributionManagement", { ignoreParent: "true" })),
  rules(rule("externalRules", { location: "../rules.xml", level: "WARN" })),
  rules(rule("requireFilesSize", { recursive: "true" }, files("../lines.txt"))),
  rules(rule("requireFilesSize", { maxsize: "010", minsize: "0x6" }, files("../nine.txt"))),
  rules(rule("requireFilesSize", { maxsize: "0x10" }, files("../nine.txt"))),
  rules(rule("requireFilesSize")),
  rules(rule("requireFilesSize", { allowNulls: "true" })),
  rules(rule("requireFilesExist", { allowNulls: "true", satisfyAny: "true" })),
  rules(rule("requireFilesExist", {}, files("../one$$.txt"))),
  rules(rule("requireFilesExist", {}, files("../two$$.txt"))),
  rules(rule("requireFilesDontExist", {}, files("..\\lines.txt"))),
  rules(
    rule("bannedDependencies", { "search-transitive": "false", excludes: "g:leaf" }),
    x.dependencies("wants1:1"),
  ),
  rules(bans("${unset}", "g:extra"), x.dependencies("leaf:1")),
  rules(bans("", "g:extra"), x.dependencies("leaf:1")),
  rules(bans("g:extra,g:leaf"), x.dependencies("leaf:1")),
  rules(rule("bannedDependencies", { excludes: "g:extra, g:leaf" }), x.dependencies("leaf:1")),
  rules(rule("bannedDependencies", { excludes: "g:leaf:[2,3)" }), x.dependencies("leaf:1")),
  rules(rule("bannedDependencies", { excludes: "g:extra," }), x.dependencies("leaf:1")),
  rules(rule("requireUpperBoundDeps", { excludes: "g:extra, g:leaf" }), x.dependencies("both:1")),
  rules(
    rule("requireProperty", { property: "p", regex: "a" }, "<regex>${unset}</regex>"),
    x.properties({ p: "b" }),
  ),
  property("${unset}"),
  property("${env.POMTOOLS_UNSET}", ".+"),
  property("a${unset}", "anull"),
  property("a${unset}", "a.+\\}"),
  property("${unset}a", ".+\\}a"),

  // Which rule an element stands for.
  rules("<dependencyConvergance/>"),
  rules("<alwayspass/>"),
  rules("<always-pass/>"),
  rules("<noSnapshots/>", x.dependencies("leaf:1")),
  rules("<noSnapshots/>", x.dependencies("draft:1-SNAPSHOT")),
  rules("<org.apache.maven.plugins.enforcer.AlwaysPass/>"),
  rules("<org.apache.maven.enforcer.rules.AlwaysPass/>"),
  rules('<alwaysPass implementation="com.acme.AlwaysPass"/>'),
  rules('<mine implementation="com.acme.AlwaysPass"/>'),
  rules('<mine implementation="AlwaysPass"/>'),
  implemented("mine", "acme.AlwaysPass"),
  implemented("mine", "plugins.enforcer.AlwaysPass"),
  implemented("mine", "enforcer.rules.AlwaysPass"),
  implemented("mine", "enforcer.rules.RequireReleaseVersion"),
  implemented("alwaysPass", "plugins.enforcer.AlwaysFail"),
  implemented("alwaysFail", "plugins.enforcer.AlwaysPass"),
  rules("<banDuplicateClasses/>"),
  rules(rule("enforceBytecodeVersion", { maxJdkVersion: "17" })),
  withLibrary("leaf:1", "<dependencyConvergance/>"),
  withLibrary("leaf:1", '<mine implementation="com.acme.Mine"/>'),
  withLibrary("leaf:1", "<banDuplicateClasses/>"),
  ...LIBRARIES.flatMap((library) => [
    withLibrary(library, "<dependencyConvergance/>"),
    withLibrary(library, "<banDuplicateClasses/>"),
  ]),

  // What changed between releases.
  rules(rule("requireJavaVersion", { version: "[8,)" })),
  rules(rule("requireJavaVersion", { version: "(,8]" })),
  rules(rule("requireJavaVersion", { version: "[1.8,8]" })),
  { ...rules("<requireReleaseDeps/>"), parent: draftParent },
  { ...rules(rule("requireReleaseDeps", { excludes: "g:draft-parent" })), parent: draftParent },
  { ...rules(rule("requireReleaseDeps", { includes: "g:other" })), parent: draftParent },
  {
    ...rules(
      rule("requireNoRepositories", {
        allowedRepositories: "central,r",
        banPluginRepositories: "false",
      }),
    ),
    parent: hostedParent,
  },
  rules(
    rule("requireNoRepositories", {
      allowedRepositories: "central",
      banPluginRepositories: "false",
    }),
  ),
  rules("<banDuplicatePomDependencyVersions/>", x.managed("leaf:1", "leaf:1")),
  rules(
    "<banDuplicatePomDependencyVersions/>",
    x.profiles(x.profile("off", x.dependencies("leaf:1", "leaf:1"))),
  ),
  rules(rule("requireActiveProfile", { profiles: "inherited" })),
  rules(
    rule(
      "requireSameVersions",
      {},
      list("plugins", "*:maven-enforcer-plugin", "*:maven-clean-plugin"),
    ),
  ),
  rules(
    rule(
      "requireSameVersions",
      {},
      list("reportPlugins", "*:maven-site-plugin"),
      list("buildPlugins", "*:maven-site-plugin"),
    ),
    reported("maven-site-plugin:"),
  ),
  rules(
    rule(
      "requireSameVersions",
      {},
      list("reportPlugins", "*:maven-site-plugin"),
      list("buildPlugins", "*:maven-site-plugin"),
    ),
    reported("maven-site-plugin:1"),
  ),
  rules(rule("requireFilesExist", {}, files("../m0/../lines.txt"))),
  rules(rule("requireFilesExist", {}, files("../link.txt"))),
  rules(rule("requireFilesExist", {}, files("../linked/pom.xml"))),
  rules(rule("requireOS", { family: "!OS/400" })),
  rules(rule("requirePluginVersions", { phases: "clean" })),
  rules(rule("requirePluginVersions", { phases: "none" })),

  // Profiles, placeholders and unusual values.
  rules("<requireExplicitDependencyScope/>", inActiveProfile(x.dependencies("leaf:1"))),
  rules("<requireExplicitDependencyScope/>", x.dependencies(x.dependency("leaf:1", "<scope/>"))),
  rules("<banDependencyManagementScope/>", inActiveProfile(managedIn("test"))),
  rules("<banDependencyManagementScope/>", managedIn("")),
  rules("<banDependencyManagementScope/>", managedIn("${s}") + x.properties({ s: "test" })),
  rules(rule("banDependencyManagementScope", { excludes: "g : leaf" }), managedIn("test")),
  rules(
    rule("banTransitiveDependencies", { excludes: "g:extra, g:leaf" }),
    x.dependencies("wants1:1"),
  ),
  rules(
    "<banDistributionManagement/>",
    inActiveProfile(x.nest("distributionManagement/site", x.tags({ id: "s", url: "file:///s" }))),
  ),
  rules(
    "<banDuplicatePomDependencyVersions/>",
    x.dependencies("leaf:1", x.dependency("leaf:1", "<type>jar</type>")),
  ),
  rules(
    "<banDuplicatePomDependencyVersions/>",
    x.dependencies("leaf:1", "${project.groupId}:leaf:1"),
  ),
  rules(
    rule("requirePluginVersions", { phases: "none" }),
    inActiveProfile(x.plugins(x.plugin("tool:1-SNAPSHOT"))),
  ),
  ...[
    "project.name",
    "project.scm.url",
    "project.scm",
    "project.licenses",
    "project.licenses[0].name",
    "project.parent",
    "project.organization.name",
    "project.inceptionYear",
    "project.build.finalName",
    "project.properties.p",
    "basedir",
    "version",
    "artifactId",
    "project.prerequisites",
    "project.distributionManagement",
    "maven.build.timestamp",
    "project.basedir",
    "project.baseUri",
    "project.url",
  ]
    .map((name) => rules(rule("requireProperty", { property: name }))),
  rules(
    rule("requireProperty", { property: "project.description", regex: ".+" }),
    "<description/>",
  ),
  rules(
    rule("requireProperty", { property: "project.description", regex: ".+" }),
    "<description>a\nb</description>",
  ),
  ...["2-snapshot", "2SNAPSHOT", "2-20260101.120000-1", "2-SNAPSHOT-1"].flatMap((version) => [
    rules("<requireReleaseVersion/>", x.tags({ version })),
    rules(
      rule("requireSnapshotVersion", { failWhenParentIsRelease: "false" }),
      x.tags({ version }),
    ),
  ]),
  ...["[1]", "[1,1]", "[1],[2]"].map((version) =>
    rules(
      rule("banDynamicVersions", {
        allowRangesWithIdenticalBounds: "true",
        excludedScopes: "test",
      }),
      x.dependencies(`leaf:${version}`),
    )
  ),
  rules(rule("requireActiveProfile", { profiles: "on, inherited" }), inActiveProfile("")),
  rules(
    rule("requirePrerequisite", { mavenVersion: "[3.6,)" }),
    x.nest("prerequisites/maven", "[3.6,)"),
  ),
  rules(rule("requirePrerequisite", { mavenVersion: "3.0" }), "<prerequisites/>"),
  rules(rule("requireFileChecksum", { file: "..", type: "md5", checksum: "0" })),
  rules(rule("requireFilesExist", { files: "pom.xml, pom.xml" })),
  rules(rule("bannedPlugins", { excludes: "*:maven-enforcer-plugin:*:*:compile" })),
  rules(rule("bannedRepositories", { bannedPluginRepositories: "file:*" })),
];

/** Symbolic links that the project needs, with their targets. */
export const LINKS = { "link.txt": "lines.txt", "linked": "m0" };

/** A module `m0`, `m1`… for each configuration. */
export function configurationsAt(release: string): Files {
  const poms = CONFIGURATIONS.map(({ configuration, body = "", library, parent }, i) => {
    const plugin = enforcerAt(release, configuration)
      .replace("<executions>", `${library ? x.dependencies(library) : ""}$&`);
    const head = parent ? [`m${i}:1`, parent] as const : [`m${i}`, x.parent("root:1")] as const;
    return [`m${i}`, x.project(...head, body, x.plugins(plugin))];
  });
  const inherited = x.profile("inherited", x.nest("activation/activeByDefault", "true"));
  return {
    ...reactorOf(Object.fromEntries(poms), x.profiles(inherited)),
    "lines.txt": "a\r\nb\r\n",
    "nine.txt": "123456789",
    "one$.txt": "",
    "two$$.txt": "",
    "rules.xml": x.nest("enforcer/rules", bans("g:leaf", "g:extra")),
    "lenient.xsl": LENIENT_XSL,
  };
}
