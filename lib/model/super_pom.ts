import { branch, lazyLeaf, leaf, type ModelNode } from "./node.ts";

export const MAVEN_VERSION = "3.9.16";

const texts = (values: Record<string, string>) =>
  Object.entries(values).map(([name, value]) => leaf(name, value));

const MANAGED_PLUGINS = {
  antrun: "3.1.0",
  assembly: "3.7.1",
  dependency: "3.7.0",
  release: "3.0.1",
};

function resources(name: string, directory: string): ModelNode {
  return branch(`${name}s`, [branch(name, texts({ directory }))]);
}

function releasePlugin(name: string, id?: string, goal?: string): ModelNode {
  const execution = id &&
    branch("execution", [leaf("id", id), branch("goals", [leaf("goal", goal!)])]);
  return branch("plugin", [
    ...texts({ artifactId: `maven-${name}-plugin`, inherited: "true" }),
    execution ? branch("executions", [execution]) : undefined,
  ]);
}

/**
 * What every POM inherits in the end.
 *
 * @param centralUrl No address is built in: it comes from the user's own Maven, if there is one.
 */
export function superPom(centralUrl?: () => string): ModelNode {
  const central = [
    ...texts({ id: "central", name: "Central Repository" }),
    centralUrl && lazyLeaf("url", centralUrl),
    branch("snapshots", texts({ enabled: "false" })),
  ];
  const managed = Object.entries(MANAGED_PLUGINS).map(([name, version]) =>
    branch("plugin", texts({ artifactId: `maven-${name}-plugin`, version }))
  );
  return branch("project", [
    branch("repositories", [branch("repository", central)]),
    branch("pluginRepositories", [branch("pluginRepository", central)]),
    branch("build", [
      ...texts({
        directory: "${project.basedir}/target",
        outputDirectory: "${project.build.directory}/classes",
        testOutputDirectory: "${project.build.directory}/test-classes",
        finalName: "${project.artifactId}-${project.version}",
        sourceDirectory: "${project.basedir}/src/main/java",
        scriptSourceDirectory: "${project.basedir}/src/main/scripts",
        testSourceDirectory: "${project.basedir}/src/test/java",
      }),
      resources("resource", "${project.basedir}/src/main/resources"),
      resources("testResource", "${project.basedir}/src/test/resources"),
      branch("pluginManagement", [branch("plugins", managed)]),
    ]),
    branch("reporting", texts({ outputDirectory: "${project.build.directory}/site" })),
    branch("profiles", [branch("profile", [
      leaf("id", "release-profile"),
      branch("activation", [branch("property", texts({ name: "performRelease", value: "true" }))]),
      branch("build", [branch("plugins", [
        releasePlugin("source", "attach-sources", "jar-no-fork"),
        releasePlugin("javadoc", "attach-javadocs", "jar"),
        releasePlugin("deploy"),
      ])]),
    ])]),
  ]);
}
