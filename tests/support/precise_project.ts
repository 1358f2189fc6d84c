import { findAffectedPrecisely } from "../../mod.ts";
import { Folder } from "./folder.ts";
import * as x from "./poms.ts";
import { workspaceIn } from "./workspace.ts";
import { zipOf } from "./zip.ts";

export type Texts = Record<string, string>;

const BOUND = ["clean", "resources", "compiler", "jar", "surefire", "install", "deploy", "site"];
const OTHERS = ["antrun", "enforcer", "war", "dependency", "checkstyle"];

export const mavenPlugin = (name: string, ...body: string[]) =>
  x.plugin(`org.apache.maven.plugins:maven-${name}-plugin:1`, ...body);

/** A path in the project's own repository, for `artifactId:version` or `g:a:v`. */
export function published(id: string, extension = "pom"): string {
  const [version, artifactId, groupId = "g"] = id.split(":").reverse();
  const folder = `${groupId.replaceAll(".", "/")}/${artifactId}/${version}`;
  return `repository/${folder}/${artifactId}-${version}.${extension}`;
}

export function pluginJar(...expressions: string[]): Uint8Array {
  const parameters = expressions.map((name) => `<parameter>\${${name}}</parameter>`);
  return zipOf({
    "META-INF/maven/plugin.xml": x.nest("plugin/mojos/mojo/configuration", ...parameters),
  });
}

/** The root `g:root:1`. Its `<build>` gives Maven's plugins the version that the repository has. */
export function rootPom(modules: readonly string[], body = "", build = ""): string {
  const pinned = x.nest("pluginManagement/plugins", ...BOUND.map((name) => mavenPlugin(name)));
  return x.project(
    "root:1",
    x.POM_PACKAGING,
    x.modules(...modules),
    body,
    x.nest("build", pinned, build),
  );
}

export const child = (name: string, ...body: string[]) =>
  x.project(`${name}:1`, x.parent("root:1"), ...body);

/** A committed project, whose repository has the descriptors of Maven's plugins. */
export async function committed(files: Record<string, string | Uint8Array>): Promise<Folder> {
  const jars = [...BOUND, ...OTHERS].map((name) => [
    published(`org.apache.maven.plugins:maven-${name}-plugin:1`, "jar"),
    name === "compiler" ? pluginJar("maven.compiler.source") : pluginJar("argLine"),
  ]);
  const folder = new Folder({
    ".gitignore": "repository\n",
    ...Object.fromEntries(jars),
    ...files,
  });
  await folder.commitAll();
  return folder;
}

/** The reason of each listed module by its artifactId, and the warnings. */
export async function listedIn(folder: Folder, options = {}, workspaceOptions = {}) {
  const workspace = await workspaceIn(folder, workspaceOptions);
  const { value, warnings } = await findAffectedPrecisely(workspace, { since: "main", ...options });
  const reasons: Texts = Object.fromEntries(
    value.modules.map((module) => [module.artifactId, value.reasons.get(module)!.message]),
  );
  return {
    reasons,
    modules: Object.keys(reasons),
    warnings: warnings.map(({ message }) => message),
  };
}
