// Edits that reach a module in some roundabout way.
import assert from "node:assert/strict";
import {
  CachedProject,
  enforcer,
  module,
  published,
  root,
  startRunner,
} from "../support/cache/project.ts";
import * as x from "../support/poms.ts";

type Content = Record<string, string | Uint8Array>;

interface Case {
  readonly line: string;
  readonly files?: readonly Content[];
  /** Each is followed by a run. */
  readonly edits: readonly (Content | ((project: CachedProject) => void))[];
}

const SHIFT = "<!-- -->\n";
const JGITVER = x.nest("build/extensions/extension", x.coordinates("h:jgitver-maven-plugin:1"));
const repository = (id: string, more = "") =>
  x.nest("repositories/repository", x.tags({ id, url: `file:///nowhere/${id}` }) + more);
const OWN_REPOSITORY = x.nest(
  "repositories/repository",
  x.tags({ id: "extra", url: "file://${project.basedir}/own" }),
);
const NO_SNAPSHOTS = x.nest("snapshots/enabled", "false");
const relocation = (id: string) => x.nest("distributionManagement/relocation", x.coordinates(id));
const LOCAL = "home/.m2/repository/g";
const versions = (...all: string[]) =>
  x.nest("metadata/versioning/versions", ...all.map((one) => x.nest("version", one)));
const banning = (id: string) =>
  enforcer(x.nest("bannedDependencies/excludes/exclude", id), "<dependencyConvergence/>");
const RANGED_PARENT = [
  published("lib:1", x.parent("up:[1,3)")),
  published("up:1", x.POM_PACKAGING),
  published("up:2", x.POM_PACKAGING, x.dependencies("deep:1")),
  {
    [`${LOCAL}/up/maven-metadata-local.xml`]: versions("1"),
    [`${LOCAL}/up/maven-metadata-extra.xml`]: versions("2"),
  },
];

const PLUGINS = [
  "com.inteligr8:ban-maven-plugin:1",
  ...["clean-plugin:3.2.0", "install-plugin:3.1.4", "deploy-plugin:3.1.4", "site-plugin:3.12.1"]
    .map((one) => `org.apache.maven.plugins:maven-${one}`),
].map((id) => {
  const [group, name, version] = id.split(":") as [string, string, string];
  const folder = `home/.m2/repository/${group.replaceAll(".", "/")}/${name}/${version}`;
  return { [`${folder}/${name}-${version}.pom`]: x.project(id) };
});

const CASES: Record<string, Case> = {
  "a warning names the first element that asks for unusable coordinates": {
    line: "deps",
    files: [
      published("one:1", x.dependencies("odd:1/2")),
      published("two:1", x.dependencies("odd:1/2")),
      module("b", x.dependencies("one:1")),
    ],
    edits: [module("c", x.dependencies("two:1")), module("a", x.dependencies("two:1"))],
  },
  "warnings about models keep their order": {
    line: "deps",
    files: [module("a", JGITVER)],
    edits: [module("c", JGITVER), module("c", SHIFT, JGITVER), module("a"), module("c")],
  },
  "a module that fails takes the place of all warnings after it": {
    line: "deps",
    files: [module("a", x.dependencies("bad:1")), published("bad:1", x.dependencies("deep:"))],
    edits: [module("c", x.dependencies("lib:[2,1]")), module("c")],
  },
  "a finding is reported in another module's POM": {
    line: "check --format json",
    files: [root(banning("g:deep")), module("a", x.dependencies("lib:1"))],
    edits: [module("a", SHIFT, x.dependencies("lib:1")), module("a", x.dependencies("deep:1"))],
  },
  "a loser is declared in another module's POM": {
    line: "check --format json",
    files: [
      root(enforcer("<dependencyConvergence/>", "<requireUpperBoundDeps/>")),
      published("deep:2"),
      module("a", x.dependencies("deep:2")),
      module("b", x.dependencies("a:1", "deep:1")),
    ],
    edits: [
      module("a", SHIFT, x.dependencies("deep:2")),
      module("a", x.properties({ v: "2" }), x.dependencies("deep:${v}")),
      module("a", x.managed("deep:2"), x.dependencies("deep:")),
    ],
  },
  "an old rule follows a module's provided dependencies, in two other modules": {
    line: "check",
    files: [
      root(enforcer("<dependencyConvergence/>").replace("3.5.0", "3.0.0")),
      published("deep:2"),
      module("b", x.dependencies("a:1", "deep:1")),
      module("c", x.dependencies("a:1", "deep:1")),
    ],
    edits: [module("a", x.dependencies(x.dependency("deep:2", "<scope>provided</scope>")))],
  },
  "Maven 4 takes a dependency's version from the module, whose lines shift": {
    line: "effective --verbose --maven-version 4.0.0-rc-7",
    files: [{
      "b/pom.xml": x.ofModel("4.1.0", x.project("b:1", x.dependencies("a:"))),
    }],
    edits: [{ "a/pom.xml": SHIFT + x.project("a:1") }],
  },
  "a module is a plugin without a version, and asks for a newer Maven": {
    line: "effective",
    files: [
      module("a", "<packaging>maven-plugin</packaging>"),
      module("b", x.plugins(x.plugin("a:", "<extensions>true</extensions>"))),
    ],
    edits: [module("a", "<packaging>maven-plugin</packaging>", x.nest("prerequisites/maven", "9"))],
  },
  "a module is the plugin that a ban looks into": {
    line: "check ban",
    files: ["b", "c"].map((name) =>
      module(
        name,
        x.POM_PACKAGING,
        x.plugins(
          x.plugin(
            "com.inteligr8:ban-maven-plugin:1",
            "<extensions>true</extensions>",
            x.nest("configuration/includes/artifact", x.coordinates("deep:1")),
          ),
          x.plugin("a:1"),
        ),
      )
    ).concat(PLUGINS),
    edits: [module("a", x.dependencies("deep:1")), module("a", SHIFT, x.dependencies("deep:1"))],
  },
  "a module holds the rules of two others": {
    line: "check",
    files: [
      ...["b", "c"].map((name) =>
        module(
          name,
          enforcer(x.nest("externalRules/location", "classpath:rules.xml")).replace(
            "<executions>",
            `${x.dependencies("a:1")}<executions>`,
          ),
        )
      ),
      {
        "a/src/main/resources/rules.xml": x.nest("enforcer/rules", "<alwaysPass/>"),
        "a/other/rules.xml": x.nest("enforcer/rules", "<alwaysFail/>"),
      },
    ],
    edits: [module("a", x.nest("build/resources/resource/directory", "other"))],
  },
  "a library's repository has a newer snapshot than the first module gets": {
    line: "deps",
    files: [
      module("a", x.dependencies("snap:1-SNAPSHOT")),
      module("b"),
      published("lib:1", repository("extra"), x.dependencies("snap:1-SNAPSHOT")),
      published("snap:1-SNAPSHOT"),
      {
        [`${LOCAL}/snap/1-SNAPSHOT/snap-1-20200101.000000-1.pom`]: x.project(
          "snap:1-SNAPSHOT",
          x.dependencies("deep:1"),
        ),
        [`${LOCAL}/snap/1-SNAPSHOT/maven-metadata-extra.xml`]: x.nest(
          "metadata/versioning",
          x.nest("snapshot", x.tags({ timestamp: "20200101.000000", buildNumber: "1" })),
          x.tags({ lastUpdated: "20200101000000" }),
        ),
      },
    ],
    edits: [module("a")],
  },
  "a module with another repository becomes the first to settle a parent's range": {
    line: "deps",
    files: [
      ...RANGED_PARENT,
      module("a", x.dependencies("lib:1")),
      module("c", repository("extra"), x.dependencies("lib:1")),
    ],
    edits: [module("a")],
  },
  "a module is a BOM": {
    line: "deps",
    files: [
      published("deep:2"),
      module("a", x.POM_PACKAGING, x.managed("deep:1")),
      module("b", x.managed(x.bomImport("a:1"))),
      module("c", x.managed(x.bomImport("a:1")), x.dependencies("lib:1")),
    ],
    edits: [module("a", x.POM_PACKAGING, x.managed("deep:2"))],
  },
  "a module that is only a loser is relocated": {
    line: "deps --verbose",
    files: [published("a:2"), module("c", x.dependencies("a:2", "b:1"))],
    edits: [module("a", relocation("lib:1")), module("a", relocation("deep:1")), module("a")],
  },
  "a published POM depends on a module": {
    line: "flatten --dependency-mode all --dry-run",
    files: [published("deep:1", x.dependencies("a:1")), published("other:1")],
    edits: [module("a", x.dependencies("other:1"))],
  },
  "a published POM has a module for a parent": {
    line: "deps",
    files: [
      module("a", x.POM_PACKAGING, x.properties({ v: "1" })),
      module("b"),
      published("lib:1", x.parent("a:1"), x.dependencies("deep:${v}")),
      published("deep:2"),
    ],
    edits: [module("a", x.POM_PACKAGING, x.properties({ v: "2" }))],
  },
  "a POM is found only through an earlier module's repository": {
    line: "deps",
    files: [{ [`${LOCAL}/deep/1/_remote.repositories`]: "deep-1.pom>central=\n" }],
    edits: [
      module("a", repository("extra"), x.dependencies("lib:1")),
      { [`${LOCAL}/deep/1/_remote.repositories`]: "deep-1.pom>extra=\n" },
      module("a", x.dependencies("lib:1")),
      module("a", repository("extra"), x.dependencies("lib:1")),
      module("a"),
    ],
  },
  "an earlier module has another address for the same repository": {
    line: "deps",
    files: [
      root(repository("extra")),
      { "a/own/g/rare/1/rare-1.pom": x.project("rare:1", x.dependencies("deep:1")) },
      module("a", OWN_REPOSITORY, x.dependencies("rare:1")),
      module("c", x.dependencies("rare:1")),
    ],
    edits: [module("a", OWN_REPOSITORY)],
  },
  "a library's repository has the id of an earlier module's": {
    line: "deps",
    files: [
      published("lib:1", repository("extra"), x.dependencies("deep:[1,)")),
      published("deep:2-SNAPSHOT"),
      {
        [`${LOCAL}/deep/maven-metadata-local.xml`]: versions("1"),
        [`${LOCAL}/deep/maven-metadata-extra.xml`]: versions("2-SNAPSHOT"),
      },
      published("deep:2"),
    ],
    edits: [
      module("a", repository("extra", NO_SNAPSHOTS), x.dependencies("lib:1")),
      module("a"),
    ],
  },
  "a library's parent has a range, which an earlier module's repository widens": {
    line: "deps",
    files: RANGED_PARENT,
    edits: [module("a", repository("extra"), x.dependencies("lib:1")), module("a")],
  },
  "a rule reads another module's POM as a file": {
    line: "check",
    files: [module(
      "c",
      enforcer(x.nest(
        "requireFilesSize",
        "<maxsize>300</maxsize>",
        x.nest("files/file", "${basedir}/../a/pom.xml"),
      )),
    )],
    edits: [module("a", SHIFT.repeat(50))],
  },
  "an edit adds a rule on the whole reactor": {
    line: "check",
    files: [root(enforcer("<alwaysPass/>")), module("a", repository("extra"))],
    edits: [module("c", enforcer("<requireNoRepositories/>")), module("a")],
  },
  "a later module's repository has a newer parent, which the first module's range does not see": {
    line: "deps",
    files: [...RANGED_PARENT, module("a", x.dependencies("lib:1"))],
    edits: [module("c", repository("extra"), x.dependencies("lib:1")), module("a")],
  },
  "os-maven-plugin comes to one module": {
    line: "effective",
    files: [
      module(
        "c",
        x.dependencies(x.dependency("lib:1", "<classifier>${os.detected.name}</classifier>")),
      ),
    ],
    edits: [
      module(
        "b",
        x.nest("build/extensions/extension", x.coordinates("kr.motd.maven:os-maven-plugin:1.7.1")),
      ),
      module(
        "c",
        x.dependencies(x.dependency("lib:1", "<classifier>${os.detected.arch}</classifier>")),
      ),
      module("b"),
    ],
  },
  "a variable moves the wrapper's repository": {
    line: "effective",
    files: [{
      ".mvn/wrapper/maven-wrapper.properties":
        "distributionUrl=file:///one/org/apache/maven/apache-maven/3.9.9/apache-maven-3.9.9-bin.zip",
    }],
    edits: [({ env }) => env.MVNW_REPOURL = "file:///two"],
  },
  "a module's folder becomes a link to another": {
    line: "deps",
    edits: [(project) => {
      project.write("other/pom.xml", x.project("a:1", x.dependencies("deep:1")));
      Deno.removeSync(project.path("a"), { recursive: true });
      Deno.symlinkSync(project.path("other"), project.path("a"));
    }],
  },
  "a module's packaging and version decide what others get of it": {
    line: "deps --maven-version 4.0.0-rc-7",
    files: [published("a:1", x.dependencies("deep:1"))],
    edits: [
      module("a", x.managed("deep:2"), x.dependencies("lib:1")),
      published("deep:2"),
      module("a", x.managed("deep:1"), x.dependencies("lib:1")),
      { "a/pom.xml": x.project("a:2") },
    ],
  },
};

Deno.test("an edit changes the same with the cache as without", async (test) => {
  await using runner = await startRunner();
  for (const [title, { line, files = [], edits }] of Object.entries(CASES)) {
    await test.step(title, async () => {
      using project = new CachedProject(runner, ...files);
      const outcomes = [await project.same(line)];
      for (const edit of edits) {
        if (typeof edit === "function") edit(project);
        else project.change(edit);
        outcomes.push(await project.same(line));
      }
      const texts = new Set(outcomes.map(({ out, err }) => out + err));
      assert.ok(texts.size > 1, `no edit changes the answer: ${[...texts]}`);
    });
  }
});
