import { join } from "node:path";
import { leaf, type ModelNode } from "../model/node.ts";
import { foldersAbove } from "../source/files.ts";
import { follow, isWithin } from "../source/paths.ts";
import { assembliesOf } from "./assemblies.ts";
import { pathValues } from "./path_values.ts";
import type { Pom } from "./pom.ts";
import type { PossibleValues } from "./possible_values.ts";
import type { PomTree } from "./tree.ts";

/** A file or folder that a module's POM or a parent names, and that its build may so read. */
export interface NamedPath {
  readonly pom: Pom;
  readonly path: string;
  /** Maven's patterns for the files in that folder, if not all count. */
  readonly includes?: readonly string[];
  readonly node: ModelNode;
  /** A placeholder in the path that the reactor does not define, which makes the path a guess. */
  readonly unknown?: string;
  /** Whether an assembly names it. A child POM does not get the files that its parent packs. */
  readonly isPacked?: boolean;
}

/** An element whose text may be a path. */
interface Candidate {
  readonly node: ModelNode;
  /** Whether the element's name says that the build takes in the files of a folder. */
  readonly isInput: boolean;
  /** Whether Maven itself, not a plugin, defines the element as a source or resource folder. */
  readonly isSourceRoot: boolean;
  readonly includes: readonly ModelNode[];
  readonly isPacked?: boolean;
}

const INPUT_NAME = /^(directory|dir|basedir|fileset)$|source|input|include/i;
/** What is left out or written is not read, and coordinates are no paths. */
const NOT_READ = /^exclu|^(groupId|artifactId|version|id|phase|goals|targetPath)$/;
const MAY_LEAVE_FOLDER = /\.\.|\$\{|(^|[\s,;:="'@])[\\/]/;
const PLACEHOLDER = /\$\{[^}]*\}/g;

/**
 * The paths in each module's build, properties and system dependencies, own or inherited, under
 * any profile. Only a plugin knows which of its parameters are paths, so any text counts that can be.
 */
export function namedPaths(tree: PomTree): NamedPath[] {
  return tree.root.raw.derive(() => {
    const aboveModules = new Set(tree.poms.flatMap(({ folder }) => foldersAbove(folder)));
    return tree.modules.flatMap((pom) => pathsOf(pom, tree, aboveModules.has(pom.folder)));
  }, tree);
}

/** @param holdsModules If false, the module has all files in its folder, whether it names them or not. */
function pathsOf(pom: Pom, tree: PomTree, holdsModules: boolean): NamedPath[] {
  const values = pathValues(tree, pom);
  const paths = pom.lineage.flatMap(({ raw }) => raw.derive(candidatesIn)).flatMap((candidate) =>
    values.of(candidate.node.value!).filter((text) => holdsModules || MAY_LEAVE_FOLDER.test(text))
      .flatMap(wordsIn)
      .filter((word) => candidate.isInput || /[\\/]/.test(word))
      .flatMap((word) => pathsFor(word, candidate, values))
  );
  return [...paths, ...unreadParentOf(pom, tree), ...packedPaths(values)];
}

/** The descriptors of a module's assemblies, and the files and file sets that they name. */
export function packedPaths(values: PossibleValues): NamedPath[] {
  const { pom } = values;
  const { descriptors, files, baseFolders } = assembliesOf(pom);
  const named = descriptors.flatMap((descriptor) => [
    ...descriptor.list("files").flatMap((
      file,
    ) => [...file.only("source").children, ...file.list("sources")])
      .map((node) => ({ node, includes: [] })),
    ...descriptor.list("fileSets").map((set) => ({
      node: set.text("directory") ? set.get("directory")! : leaf(set.name, ".", set.origin),
      includes: set.list("includes"),
    })),
  ]).flatMap(({ node, includes }) => {
    const candidate = { node, includes, isInput: true, isSourceRoot: true, isPacked: true };
    return values.of(node.value ?? "")
      .flatMap((text) => [text, ...baseFolders.map((base) => `${base}/${text}`)])
      .flatMap((text) => pathsFor(text, candidate, values));
  });
  return [...named, ...files.map((file) => ({ ...file, pom, isPacked: true }))];
}

/** A parent above the root's folder is not found if the root was reached through a link. */
function unreadParentOf(pom: Pom, tree: PomTree): NamedPath[] {
  const node = pom.raw.get("parent");
  const written = node?.text("relativePath") ?? "../pom.xml";
  if (!node || pom.parent || written === "") return [];
  const path = follow(pom.folder, written);
  return isWithin(tree.root.folder, path) ? [] : [{ pom, path, node, includes: ["pom.xml"] }];
}

function candidatesIn(raw: ModelNode): Candidate[] {
  const candidates: Candidate[] = [];
  const visit = (node: ModelNode | undefined, holder: ModelNode, inModel: boolean) => {
    if (!node || NOT_READ.test(node.name) || (inModel && node.name === "includes")) return;
    for (const child of node.children) {
      visit(child, node, inModel && node.name !== "configuration");
    }
    const isInput = holder.name !== "properties" && holder.name !== "build" &&
      INPUT_NAME.test(node.name);
    const isSourceRoot = inModel && (/SourceDirectory$/i.test(node.name) ||
      (isInput && node.name === "directory"));
    // maven-compiler-plugin 3 compiles all of a <source>, whatever its patterns.
    const isWhole = node.name === "include" || node.name === "includes" ||
      (inModel && holder.name === "source" && holder.text("lang") !== "resources");
    const includes = isWhole ? [] : holder.list("includes");
    // Ant tasks have their paths in attributes.
    const attributes = Object.entries(node.attributes ?? {});
    for (const [name, value] of attributes) {
      visit(node.copy({ name, value, children: [], attributes: undefined }), node, false);
    }
    if (node.value && (isInput || isSourceRoot || /[\\/]|\$\{/.test(node.value))) {
      candidates.push({ node, isInput: isInput || isSourceRoot, isSourceRoot, includes });
    }
  };
  for (const holder of [raw, ...raw.list("profiles")]) {
    for (const name of ["build", "reporting", "properties"]) visit(holder.get(name), holder, true);
    visit(holder.at("activation", "file"), holder, true);
    for (const node of pathsInCondition(holder.at("activation", "condition"))) {
      candidates.push({ node, isInput: true, isSourceRoot: false, includes: [] });
    }
    const managed = holder.list("dependencyManagement", "dependencies");
    for (const dependency of [...holder.list("dependencies"), ...managed]) {
      visit(dependency.get("systemPath"), dependency, true);
    }
  }
  return candidates;
}

/** The arguments of `exists` and `missing`, with their pieces joined, and up to any wildcard. */
function pathsInCondition(condition: ModelNode | undefined): ModelNode[] {
  const calls = condition?.value?.matchAll(/(?:exists|missing)\s*\(((?:'[^']*'|"[^"]*"|[^'")])*)/g);
  return [...calls ?? []].map(([, argument = ""]) => {
    const path = argument.replace(/'([^']*)'|"([^"]*)"|[\s+]/g, "$1$2");
    return leaf("exists", path.replace(/[^\\/]*[*?].*/s, "") || ".", condition!.origin);
  });
}

/** The text itself, the items of a list and the words of a command line, such as `-Dfile=../x`. */
function wordsIn(text: string): string[] {
  const plain = text.replace(/\bfile:(\/*(?=\.|\$\{)|\/\/)?/g, "").replace(/\w+:\/\/\S*/g, "");
  const words = [plain, ...plain.split(/\s*[,\n]\s*/), ...plain.split(/[\s,;:="'@]+/)];
  // An option may be joined to its path, as in `-I../include`.
  return [...new Set(words.map((word) => word.replace(/^-\w+(?=\.\.?\/)/, "")))].filter(Boolean);
}

function pathsFor(word: string, candidate: Candidate, values: PossibleValues): NamedPath[] {
  const { pom, tree } = values;
  const { node, isInput, isSourceRoot, isPacked } = candidate;
  const [unknown] = word.match(PLACEHOLDER) ?? [];
  let starts = [pom.folder];
  let rest = word.replaceAll("\\", "/");
  if (unknown && word.startsWith(unknown)) {
    // Plugins and outside parents mostly define such a property as the top of the project.
    rest = `.${rest.slice(unknown.length)}`;
    if (rest.startsWith("./")) starts = [pom.folder, ...foldersAbove(pom.folder)];
    else if (isSourceRoot) [starts, rest] = [[tree.root.folder], "."];
    else return [];
  }
  const steps = rest.replace(PLACEHOLDER, "*").split("/");
  const firstPattern = steps.findIndex((step) => /[*?]/.test(step));
  const fixed = firstPattern < 0 ? rest : steps.slice(0, firstPattern).join("/");
  // A pattern that starts with a wildcard counts from some other parameter's folder.
  if (firstPattern >= 0 && fixed === "") return [];
  const includes = firstPattern < 0
    ? includesOf(candidate, values)
    : [`${steps.slice(firstPattern).join("/")}/**`];
  return starts.map((start) => join(follow(start, fixed))).filter((path) => {
    if (!isWithin(path, pom.folder)) return true;
    // A folder that holds the module is mostly just where other paths start from.
    if (path === pom.folder) return isPacked || (isInput && pom.packaging !== "pom");
    return isInput || (firstPattern >= 0 && !unknown);
  }).map((path) => ({ pom, path, includes, node, unknown, isPacked }));
}

function includesOf({ includes }: Candidate, values: PossibleValues): string[] | undefined {
  const patterns = includes.flatMap(({ value }) => values.of(value ?? ""))
    .flatMap((text) => text.split(",")).map((pattern) => pattern.replace(/^\.\//, ""));
  const arePlain = patterns.every((pattern) => pattern && !/[$%:!]|\.\./.test(pattern));
  return patterns.length > 0 && arePlain ? patterns : undefined;
}
