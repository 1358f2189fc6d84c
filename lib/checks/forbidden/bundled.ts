import { join } from "node:path";
import { ClassPath } from "../../jvm/class_path.ts";
import { valueOfAll } from "../../jvm/memo.ts";
import type { Archive, Root } from "../../jvm/roots.ts";
import { leaf, type ModelNode } from "../../model/node.ts";
import { artifactFolder, pathOf } from "../../resolve/repository/layout.ts";
import { InputError, type Warning } from "../../source/input_error.ts";
import { Source } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { compareVersions } from "../../version/compare.ts";
import type { ModuleContext } from "../module_context.ts";
import {
  checkRequirement,
  readSignatures,
  type Requirement,
  type SignatureContext,
  Signatures,
} from "./signatures.ts";

export const FORBIDDEN_APIS = { groupId: "de.thetaphi", artifactId: "forbiddenapis" };
export const NON_PORTABLE = "jdk-non-portable";
const FOLDER = "de/thetaphi/forbiddenapis/signatures/";

/** The plugin's jar. If the POM names no version, that is the newest on this machine, or else the newest. */
export async function pluginJar(
  module: ModuleContext,
  plugin: ModelNode | undefined,
): Promise<Root> {
  const { artifacts, files } = module;
  const artifact = (version: string) => ({ ...FORBIDDEN_APIS, version, extension: "jar" });
  const reference = plugin ?? leaf("plugin", "");
  const request = artifacts.pluginRequest(reference, "which holds the bundled signatures");
  const localVersions = artifacts.localFolders.flatMap((folder) =>
    files.names(join(folder, artifactFolder(artifact("")))).filter((one) =>
      files.kind(join(folder, pathOf(artifact(one))))
    )
  );
  const version = plugin?.text("version") ||
    [...localVersions.length > 0 ? localVersions : await artifacts.versions(artifact(""), request)]
      .sort(
        compareVersions,
      ).at(-1)!;
  return module.classesAt(await artifacts.fileOf(artifact(version), request));
}

/**
 * The signatures of some bundled files. Most of the work is to find what each signature names, and
 * nearly all of that is in the JDK, so only the rest is looked for in every run.
 */
export function bundledSignatures(
  jar: Root,
  names: readonly string[],
  reading: Omit<SignatureContext, "signatures">,
): Signatures {
  const jdk = reading.classPath.jdk!;
  const read = () => {
    const signatures = new Signatures();
    const postponed: Requirement[] = [];
    const inJdk: SignatureContext = {
      ...reading,
      signatures,
      classPath: new ClassPath([], jdk.release, jdk),
      postpone: (one) => postponed.push(one),
    };
    const seen = new Set<string>();
    const include = (name: string) => {
      if (seen.has(name)) return;
      seen.add(name);
      readSignatures(bundledFile(jar.archive, name), inJdk, include);
    };
    names.forEach(include);
    return { table: signatures.table, postponed };
  };
  const key = JSON.stringify([names, reading.ignoresMissingClasses, reading.failsOnUnresolvable]);
  const { table, postponed } = valueOfAll([jar.memo, ...jdk.memos], `bundled ${key}`, read);
  for (const one of postponed) checkRequirement(one, reading);
  return new Signatures(table);
}

function bundledFile(jar: Archive, name: string): Source {
  const bytes = jar.read(`${FOLDER}${name}.txt`);
  if (bytes) return new Source(`${jar.path}!/${FOLDER}${name}.txt`, bytes);
  throw new InputError(`there are no bundled signatures "${name}"`, { at: { file: jar.path } });
}

/**
 * The full name of the bundled signatures that a user asks for.
 *
 * @param warn Lets the next lower version stand in for one that the jar lacks. Without it that is
 * an error, as it is for the plugin.
 */
export function bundledName(
  jar: Root,
  asked: ModelNode,
  target: string | undefined,
  warn?: (warning: Warning) => void,
): string {
  const { value = "", location: at } = asked;
  const names = jar.memo.value("bundled", () => jar.namesIn(FOLDER))
    .filter((name) => name.endsWith(".txt")).map((name) =>
      name.slice(FOLDER.length, -".txt".length)
    );
  if (names.includes(value)) return value;
  const split = (name: string) =>
    /^(.*?)(?:-(\d[\d.]*))?$/s.exec(name)!.slice(1) as [string, string?];
  const [family, given = family.startsWith("jdk-") ? target : undefined] = split(value);
  const versions = names.map(split).flatMap(([one, version]) =>
    one === family && version ? version : []
  );
  const wanted = family.startsWith("jdk-") ? given?.replace(/^[2-8]$/, "1.$&") : given;
  const version = versions.filter((one) => wanted && compareVersions(one, wanted) <= 0).sort(
    compareVersions,
  ).at(-1);
  if (!version) {
    throw new InputError(
      `there are no bundled signatures "${value}"${
        given && versions.length > 0 ? ` for ${given}` : ""
      }`,
      {
        at,
        hint: versions.length > 0
          ? `Add a version from ${versions.sort(compareVersions)[0]} up${
            family.startsWith("jdk-") ? ", or set maven.compiler.release, or pass --release" : ""
          }.`
          : suggest(family, [NON_PORTABLE, ...names.map((name) => split(name)[0])]),
      },
    );
  }
  if (compareVersions(version, wanted!) !== 0) {
    if (!warn) {
      throw new InputError(
        `this release of forbiddenapis has no bundled signatures "${family}-${wanted}"`,
        {
          at,
          hint: `Update the plugin, or name ${family}-${version}.`,
        },
      );
    }
    warn({ message: `${family}-${version} stands in for ${family}-${wanted}`, at });
  }
  return `${family}-${version}`;
}
