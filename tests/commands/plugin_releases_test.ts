import assert from "node:assert/strict";
import { checked, Folder, recorded } from "../support/folder.ts";
import { jdkFiles } from "../support/jdk.ts";
import { bound } from "../support/packaging_cases.ts";
import { failingReleases, releaseReactor } from "../support/plugin_release_cases.ts";
import * as x from "../support/poms.ts";

const binding = (...plugin: Parameters<typeof bound>) =>
  new Folder({ "pom.xml": x.project("app:1", x.plugins(bound(...plugin))) });

Deno.test("the bytecode checks fail where the release that the POM names does", async () => {
  using project = new Folder({ ...jdkFiles(), ...releaseReactor() });
  const { findings, notRun, err } = await checked(project, "--jdk=jdk", "-Dmaven.repo.local=local");
  const failing = findings.filter(({ severity }) => severity === "error")
    .map(({ module }) => module.slice("g:".length));
  assert.deepEqual(failingReleases(failing), recorded("plugin_releases"));
  assert.deepEqual(notRun, []);
  assert.match(err, /warning: <configuration> has no parameter <failOnErrors>/);
  assert.doesNotMatch(err, /was compared with/);
});

Deno.test("a release that was not compared is named", async () => {
  using project = binding("org.basepom.maven:duplicate-finder-maven-plugin:3.0.0", "check");
  const { err, code } = await checked(project, "--strict");
  assert.match(err, /compared with duplicate-finder-maven-plugin 1\.1\.0 to 2\.0\.1/);
  assert.equal(code, 0);
});

Deno.test("a goal that the checks do not imitate is listed as not run", async () => {
  for (
    const [plugin, goal, reason] of [
      ["org.jvnet:animal-sniffer:1.2", "check", /Use org\.codehaus\.mojo:animal-sniffer-maven/],
      ["de.thetaphi:forbiddenapis:3.10", "testcheck", /Did you mean "?testCheck/],
    ] as const
  ) {
    using project = binding(plugin, goal);
    assert.match((await checked(project)).notRun[0].reason, reason);
  }
});

Deno.test("--phase goes by the default phase of the release", async () => {
  const runs = async (plugin: string, configuration: string) => {
    using project = binding(plugin, "check", configuration);
    return (await checked(project, "--phase=process-classes")).ran.length;
  };
  const signature = x.tags({ signature: "g:java6:1" });
  assert.deepEqual(
    await Promise.all([
      runs("org.codehaus.mojo:animal-sniffer-maven-plugin:1.18", signature),
      runs("org.codehaus.mojo:animal-sniffer-maven-plugin:1.19", signature),
      runs("de.thetaphi:forbiddenapis:3.10", x.tags({ signatures: "java.lang.Thread" })),
    ]),
    [1, 0, 0],
  );
});
