import { dirname, join } from "node:path";
import { pathSelector } from "../match/path_selector.ts";
import { scanFolder } from "../match/scan.ts";
import { branch, leaf, type ModelNode } from "../model/node.ts";
import { readNode } from "../model/read.ts";
import type { Files } from "../source/files.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { follow, isWithin } from "../source/paths.ts";
import { parse } from "../xml/parse.ts";
import { pathValues } from "./path_values.ts";
import { type PluginUse, pluginUses } from "./plugin_uses.ts";
import type { Pom } from "./pom.ts";
import type { PomTree } from "./tree.ts";

/** What the Assembly plugin is told to pack in a module, under any profile. */
export interface Assemblies {
  /** The assembly and component descriptors. */
  readonly descriptors: ModelNode[];
  /** Where descriptors were looked for, each with the element that names it. */
  readonly files: { readonly path: string; readonly node: ModelNode }[];
  /** The values of `<archiveBaseDirectory>`, from which a descriptor's paths may count. */
  readonly baseFolders: string[];
  /** One for each descriptor that could not be read, and so may name anything. */
  readonly unread: Warning[];
}

const PACKS_OWN_FOLDER = /^(project|src|source-release(-[\w-]+)?)$/;
const PACKS_OWN_ARTIFACTS = /^(bin|jar-with-dependencies)$/;

/** A descriptor, why it cannot be read, or nothing if there is no such file. */
type Reading = ModelNode | string | undefined;

/** Where a reactor's descriptors come from, and those that have been read. */
export interface AssemblySource {
  readonly tree: PomTree;
  readonly files: Files;
  readonly descriptors: Map<string, Reading>;
  readonly byModule: Map<Pom, Assemblies>;
}

/** A module's assemblies. The first call for a module reads its descriptors. */
export function assembliesOf(pom: Pom): Assemblies {
  const { tree, files, descriptors, byModule } = pom.reactor.assemblySource!;
  const open = (path: string) =>
    descriptors.getOrInsertComputed(path, () => descriptorAt(path, files));
  const isAssembly = (plugin: ModelNode) => plugin.text("artifactId") === "maven-assembly-plugin";
  return byModule.getOrInsertComputed(
    pom,
    () => readAssemblies(pom, pom.listed ? pluginUses(pom, isAssembly) : [], tree, files, open),
  );
}

function descriptorAt(path: string, files: Files): Reading {
  try {
    if (files.kind(path) !== "file") return undefined;
    return readNode(parse(files.read(path)!, path).root, { kind: "free" });
  } catch (error) {
    // Most commands have no use for a descriptor, and must not fail over one.
    return problemOf(error);
  }
}

function problemOf(error: unknown): string {
  return error instanceof InputError ? error.problem : String(error);
}

function readAssemblies(
  pom: Pom,
  uses: readonly PluginUse[],
  tree: PomTree,
  files: Files,
  open: (path: string) => Reading,
): Assemblies {
  const found: Assemblies = { descriptors: [], files: [], baseFolders: [], unread: [] };
  if (uses.length === 0) return found;
  const values = pathValues(tree, pom);
  const textsOf = (node?: ModelNode) => values.of(node?.value ?? "").filter(Boolean);
  const hasJars = uses.some(({ plugin }) => plugin.list("dependencies").length > 0);
  const buildFolders = values.of("${project.build.directory}").map((one) =>
    follow(pom.folder, one)
  );
  const isGenerated = (path: string) => buildFolders.some((folder) => isWithin(folder, path));
  const giveUp = (node: ModelNode, name: string, why: string) =>
    found.unread.push({
      message:
        `cannot read the assembly descriptor ${name}: ${why}; assuming that it packs everything`,
      at: node.location,
    });

  const take = (descriptor: ModelNode, folder: string) => {
    if (found.descriptors.includes(descriptor)) return;
    found.descriptors.push(descriptor);
    for (const node of descriptor.list("componentDescriptors")) {
      for (const name of textsOf(node)) look(node, name, [folder, pom.folder]);
    }
  };
  /** @param mayLack Whether the module can do without the file. */
  const look = (node: ModelNode, name: string, folders: readonly string[], mayLack = false) => {
    if (name.includes("${")) return giveUp(node, name, "the reactor does not define its path");
    const near = folders.map((folder) => follow(folder, name.replace(/^file:(\/\/)?/, "")));
    if (near.some(isGenerated)) return giveUp(node, name, "the build generates it");
    found.files.push(...near.map((path) => ({ path, node })));
    // The plugin also looks in its own dependencies, which may be modules.
    const paths = near.some(open) || !hasJars
      ? near
      : tree.modules.map(({ folder }) => join(folder, "src/main/resources", name));
    for (const path of paths) {
      const reading = open(path);
      if (typeof reading === "string") giveUp(node, name, reading);
      else if (reading) take(reading, dirname(path));
    }
    if (!paths.some(open) && (hasJars || !mayLack)) {
      giveUp(node, name, "the project has no such file");
    }
  };

  for (const { parts, isInherited } of uses) {
    for (const configuration of parts.flatMap((part) => part.get("configuration") ?? [])) {
      const named = (list: string, single: string) =>
        [
          ...configuration.list(list),
          ...[list, single].flatMap((one) => configuration.get(one) ?? []),
        ]
          .flatMap((node) =>
            textsOf(node).flatMap((text) => text.split(/\s*,\s*/)).map((name) => ({ node, name }))
          );
      found.baseFolders.push(...textsOf(configuration.get("archiveBaseDirectory")));
      for (const inline of configuration.list("inlineDescriptors")) take(inline, pom.folder);
      // A parent often names a descriptor that only some of its child POMs have.
      const mayLack = isInherited || configuration.text("ignoreMissingDescriptor") === "true";
      for (const { node, name } of named("descriptors", "descriptor")) {
        look(node, name, [pom.folder], mayLack);
      }
      for (const { node, name } of named("descriptorRefs", "descriptorId")) {
        if (PACKS_OWN_FOLDER.test(name)) take(packingOwnFolder(node), pom.folder);
        else if (!PACKS_OWN_ARTIFACTS.test(name)) look(node, `assemblies/${name}.xml`, []);
      }
      const source = configuration.get("descriptorSourceDirectory");
      for (const name of textsOf(source)) {
        const inside = descriptorsIn(follow(pom.folder, name), files);
        if (typeof inside === "string") {
          giveUp(source!, name, inside);
          continue;
        }
        if (inside.length === 0) look(source!, name, [pom.folder], mayLack);
        for (const file of inside) look(source!, `${name}/${file}`, [pom.folder]);
      }
    }
  }
  return found;
}

/** The descriptors in a folder, or why it cannot be listed. */
function descriptorsIn(folder: string, files: Files): string[] | string {
  try {
    return scanFolder(files, folder, pathSelector({ includes: ["**/*.xml"] })).map(({ path }) =>
      path
    );
  } catch (error) {
    return problemOf(error);
  }
}

function packingOwnFolder({ name, origin }: ModelNode): ModelNode {
  return branch("assembly", [branch("fileSets", [leaf(name, "", origin)])]);
}
