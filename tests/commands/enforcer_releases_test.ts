import assert from "node:assert/strict";
import { compareVersions } from "../../lib/version/compare.ts";
import { CONFIGURATIONS } from "../support/enforcer_releases/configurations.ts";
import { graphRulesOf, GRAPHS } from "../support/enforcer_releases/graphs.ts";
import { enforcerAt, RELEASES } from "../support/enforcer_releases/projects.ts";
import {
  ourConfigurationVerdicts,
  ourGraphVerdicts,
} from "../support/enforcer_releases/verdicts.ts";
import { checked, Folder, recorded } from "../support/folder.ts";
import * as x from "../support/poms.ts";

const MAVEN = recorded("enforcer_releases");
const isBefore = (release, other) => compareVersions(release, other) < 0;

/** The rules that make a graph of their own in some releases, of which pomtools warns. */
const hasOwnGraph = (release, rule) =>
  isBefore(release, "3.0.0")
    ? /^<(dependencyConvergence|requireUpperBoundDeps)/.test(rule)
    : release === "3.2.1" && rule.startsWith("<banDynamicVersions");

/** Where the plugin ends in a NullPointerException or a linkage error on a sound configuration. */
const crashes = (release, { configuration, library }) =>
  (library?.endsWith(":1.4") && configuration.includes("<ban") && isBefore(release, "3.0.0")) ||
  (configuration.includes("<requireOS") && release !== "1.4.1" && isBefore(release, "3.5")) ||
  (/<requireFilesSize>(?!.*<files>)/s.test(configuration) && isBefore(release, "3.2"));

for (const [i, release] of RELEASES.entries()) {
  Deno.test(`the rules on dependencies fail where those of enforcer ${release} do`, async () => {
    const ours = await ourGraphVerdicts(release);
    const differences = graphRulesOf(release).flatMap((rule, row) =>
      Object.keys(GRAPHS).filter((_, column) => {
        const real = MAVEN[`graphs ${release}`][row][column];
        return "F.".includes(real) && !hasOwnGraph(release, rule) && ours[row][column] !== real;
      }).map((module) => `${module}: ${rule}`)
    );
    assert.deepEqual(differences, []);
  });

  Deno.test(`a configuration fails the build where it does with enforcer ${release}`, async () => {
    const ours = (await ourConfigurationVerdicts(release, MAVEN.java)).replaceAll("E", "F");
    const differences = CONFIGURATIONS.filter((one, column) =>
      ours[column] !== MAVEN.configurations[i][column] && !crashes(release, one)
    );
    assert.deepEqual(differences, []);
  });
}

Deno.test("what pomtools does not imitate of a release gets a warning", async () => {
  const warnings = {
    "1.3 alwaysPass": /compared with maven-enforcer-plugin 1.4.1 to 3.7.0; it takes 1.3 for 1.4.1/,
    "3.0.0-M3 dependencyConvergence": /<dependencyConvergence> with Maven 2's resolver/,
    "3.2.1 banDynamicVersions": /<banDynamicVersions> with their own optional/,
    "3.1.0 alwaysFial": /no rule <alwaysFial>, and 3.1.0 ignores it. Did you mean alwaysFail/,
  };
  for (const [key, expected] of Object.entries(warnings)) {
    const [release, rule] = key.split(" ");
    const plugin = enforcerAt(release, `<rules><${rule}/></rules>`);
    using project = new Folder({ "pom.xml": x.project("app:1", x.plugins(plugin)) });
    const { code, err } = await checked(project);
    assert.deepEqual([code, expected.test(err)], [0, true], err);
  }
});

Deno.test("Java 8's version is spelt as each release of the enforcer wants it", async () => {
  const versions = ["[1.8.0_392]", "8", "[1.8.0-392]"];
  const rules = versions.map((one) => x.nest("requireJavaVersion/version", one));
  const failing = { "3.1.0": 2, "3.6.2": 1, "3.6.3": 0 };
  for (const [release, count] of Object.entries(failing)) {
    const plugin = enforcerAt(release, x.nest("rules", ...rules));
    using project = new Folder({ "pom.xml": x.project("app:1", x.plugins(plugin)) });
    const { findings } = await checked(project, "--java-version=1.8.0_392");
    assert.deepEqual(
      findings.map(({ message }) => /not (?:in )?(\S+)/.exec(message)[1]),
      versions.slice(0, count),
      release,
    );
  }
});
