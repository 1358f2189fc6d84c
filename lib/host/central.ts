// The address of `central`. None is built in: it comes from the installed Maven, or the wrapper.
import { join } from "node:path";
import { Memos, NO_MEMO, valueOfAll } from "../jvm/memo.ts";
import { Zip } from "../jvm/zip.ts";
import { type Environment, systemProperty } from "../model/environment.ts";
import { isLazy, leaf, type ModelNode } from "../model/node.ts";
import { readModel } from "../model/read.ts";
import type { Cache } from "../source/cache.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { parse } from "../xml/parse.ts";
import { DISK } from "./disk.ts";
import type { Invocation } from "./invocation.ts";
import { noteRead } from "./read_log.ts";

export const CENTRAL_PROPERTY = "maven.repo.central";

/** Unzipping costs as much as reading a hundred POMs, and few runs need the address. */
export type Address = () => string;

/** Where each release keeps the address, if not in its super POM. */
const CLASSES_WITH_ADDRESS = [
  ["maven-impl", "org/apache/maven/impl/DefaultSettingsBuilder.class"],
  ["maven-model-builder", "org/apache/maven/model/interpolation/ModelInterpolator.class"],
] as const;

export function xmlInJar(path: string, name: string, memo = NO_MEMO): XmlDocument | undefined {
  noteRead(path);
  const bytes = memo.resource(name, () => inJar(path, name));
  return bytes && parse(bytes, `${path}!/${name}`);
}

function inJar(path: string, name: string): Uint8Array | undefined {
  return new Zip(DISK.read(path)!, path).read(name);
}

/** The address that the installed Maven has built in, whatever its release. */
export function installedCentral(
  home: string | undefined,
  cacheOf: () => Cache,
): Address | undefined {
  if (!home) return undefined;
  const names = DISK.names(join(home, "lib"));
  const jarOf = (stem: string) => {
    const name = names.find((one) => one.startsWith(stem) && one.endsWith(".jar"));
    return name && join(home, "lib", name);
  };
  const modelBuilder = jarOf("maven-model-builder");
  if (!modelBuilder) return undefined;
  const inClasses = () =>
    CLASSES_WITH_ADDRESS.values().map(([stem, name]) => {
      const jar = jarOf(stem);
      return jar && addressIn(inJar(jar, name));
    }).find(Boolean);
  const jars = CLASSES_WITH_ADDRESS.flatMap(([stem]) => jarOf(stem) ?? []);
  let url: string | undefined;
  return () => url ??= kept(cacheOf(), jars, () => inSuperPom(modelBuilder) ?? inClasses() ?? "");
}

function kept(cache: Cache, jars: readonly string[], unzip: Address): string {
  // A result that holds the address depends on the jars, even if they are not opened.
  jars.forEach(noteRead);
  const memos = new Memos(cache);
  return valueOfAll(jars.map((jar) => memos.of(jar)), "central", unzip);
}

function inSuperPom(jar: string): string | undefined {
  const document = xmlInJar(jar, "org/apache/maven/model/pom-4.0.0.xml");
  const url = document && readModel(document).list("repositories")[0]?.text("url");
  return url?.includes("${") ? undefined : url;
}

/** A constant of a class file ends where the next one's tag starts, which is a control character. */
function addressIn(classFile: Uint8Array | undefined): string | undefined {
  return /https:\/\/[!-~]+/.exec(new TextDecoder("latin1").decode(classFile))?.[0];
}

/** The address that options or settings put in the place of the built-in one. */
export function chosenCentral(environment: Environment, settings: ModelNode): string | undefined {
  const { centralComesFrom } = environment.release;
  if (centralComesFrom === "the super POM") return undefined;
  if (centralComesFrom === "a property") return systemProperty(environment, CENTRAL_PROPERTY);
  const url = settings.list("repositories").find((one) => one.text("id") === "central")?.get("url");
  return url && !isLazy(url) ? url.value : undefined;
}

/**
 * The chosen release's super POM, with this run's address of `central`.
 *
 * @param lineage The root POM and its parents on disk. They are read only if they can matter.
 */
export function superPomFor(
  { environment, settings, builtInCentral }: Invocation,
  lineage: () => readonly ModelNode[],
): ModelNode {
  // As for any placeholder, a POM's property loses to a `-D` and beats a system property.
  const isOpen = environment.release.centralComesFrom === "a property" &&
    !environment.userProperties.has(CENTRAL_PROPERTY);
  const inPom = isOpen
    ? lineage().map((pom) => pom.at("properties", CENTRAL_PROPERTY)?.value).find(Boolean)
    : undefined;
  const chosen = inPom ?? chosenCentral(environment, settings);
  const superPom = environment.release.superPom(builtInCentral);
  if (chosen === undefined) return superPom;
  const withAddress = (list: ModelNode) => list.mapChildren((one) => one.with(leaf("url", chosen)));
  return superPom.update(["repositories"], withAddress).update(["pluginRepositories"], withAddress);
}
