import { join } from "node:path";
import { type Environment, type ModelOptions, modelOptionsGiven } from "../model/environment.ts";
import { modelVersionAt } from "../model/model_version.ts";
import type { ModelNode } from "../model/node.ts";
import { environmentInProject } from "../model/options/in_project.ts";
import { pomAt, type PomFile, PomFiles } from "../model/pom_files.ts";
import { RawModels } from "../model/raw_models.ts";
import { chooseMaven } from "../model/releases/choose.ts";
import {
  discoveredSubprojects,
  discoversSubprojects,
  moduleEntries,
} from "../model/subprojects.ts";
import { type FileContents, filesInMemory } from "../source/files.ts";
import { InputError, type Warning } from "../source/input_error.ts";
import { follow } from "../source/paths.ts";
import { ActiveProfiles } from "./active_profiles.ts";
import { linkParentsByCoordinates, refuseParentCycle } from "./parents.ts";
import { Pom, type Reactor, type Submodule } from "./pom.ts";
import { Scopes } from "./scopes.ts";
import { PomTree, type Tree } from "./tree.ts";

/** Maven's options that shape a reactor. */
export interface TreeOptions extends ModelOptions {
  /** False reads no modules, as `-N`. */
  readonly recursive?: boolean;
  /**
   * The Maven whose rules apply, such as `3.10.2`. By default the wrapper's, else Maven 4 for model
   * 4.1.0, else the installed Maven, else 3.9.
   */
  readonly mavenVersion?: string;
}

/**
 * Reads a reactor from files in memory, as `loadTree` does from disk. It needs no permission.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { parseTree } from "@pomtools/cli/mod";
 *
 * const tree = parseTree({
 *   "pom.xml": `<project>
 *     <groupId>com.acme</groupId><artifactId>core</artifactId><version>\${revision}</version>
 *   </project>`,
 *   ".mvn/maven.config": "-Drevision=1.0",
 * });
 * assert.equal(tree.root.version, "1.0");
 * ```
 *
 * @param files The contents of the files, by path.
 * @param root The path of the root POM.
 * @param options Properties and profiles.
 */
export function parseTree(
  files: FileContents,
  root: string = "pom.xml",
  options: TreeOptions = {},
): Tree {
  const inMemory = filesInMemory(files);
  const { release } = chooseMaven({
    given: options.mavenVersion,
    modelVersion: () => modelVersionAt(pomAt(root, inMemory) ?? root, inMemory),
  });
  const environment = environmentInProject(root, inMemory, release, modelOptionsGiven(options));
  return readTree([root], new PomFiles(inMemory), environment, options.recursive);
}

/** Reads one or more roots as one reactor. */
export function readTree(
  roots: readonly string[],
  disk: PomFiles,
  environment: Environment,
  recursive = true,
): PomTree {
  return new TreeReader(disk, environment, recursive).read(roots);
}

interface ModuleLink {
  /** The element that lists the module; `<project>` for a module that is discovered. */
  readonly entry: ModelNode;
  readonly name: string;
  active: boolean;
}

class TreeReader {
  readonly #reactor: Reactor;
  readonly #rawModels?: RawModels;
  readonly #poms = new Map<PomFile, Pom>();
  readonly #searchedForParent = new Set<Pom>();
  readonly #modules: Pom[] = [];
  readonly #warnings: Warning[] = [];

  constructor(
    readonly disk: PomFiles,
    readonly environment: Environment,
    readonly recursive: boolean,
  ) {
    const profiles = new ActiveProfiles(environment, disk.files);
    const scopes = new Scopes(profiles, (pom) => pom);
    const outlineScopes = new Scopes(profiles, (pom) => pom.outlined);
    this.#reactor = { profiles, scopes, outlineScopes };
    if (!environment.release.infersRawModel) return;
    this.#rawModels = new RawModels(environment, disk, (file) => {
      const pom = this.#pomOf(file);
      return scopes.counterparts(pom, profiles.of(pom, pom));
    });
  }

  read(roots: readonly string[]): PomTree {
    for (const root of roots) {
      this.#visit(this.#pomOf(this.disk.root(root)), true, []);
    }
    const reached = new Set(this.#modules);
    for (const module of this.#modules) {
      for (let pom = module.parent; pom; pom = pom.parent) reached.add(pom);
    }
    const poms = [...reached];
    const byArtifactId = Map.groupBy(poms, (pom) => pom.outline.text("artifactId"));
    linkParentsByCoordinates(poms, byArtifactId, () => {
      this.#reactor.profiles.reset();
      this.#reactor.outlineScopes.reset();
    });
    const rootDirectory = this.environment.sessionFolders?.get("session.rootDirectory");
    const top = poms.find(({ folder }) => folder === rootDirectory);
    for (const pom of poms) pom.finishLoading(byArtifactId, this.#earlyVersionOf(pom), top);
    const tree = new PomTree(poms, this.environment, this.#warnings);
    for (const pom of tree.modules) refuseDuplicateModule(pom, tree);
    this.#reactor.assemblySource = {
      tree,
      files: this.disk.files,
      descriptors: new Map(),
      byModule: new Map(),
    };
    return tree;
  }

  /** Maven 4 takes a CI-friendly version from the root project, even where that is no parent. */
  #earlyVersionOf(pom: Pom): string | undefined {
    if (!this.#rawModels || !pom.outlined.coordinate("version")?.hasPlaceholder) return undefined;
    const version = this.#rawModels.versionOf(pom.file);
    return version?.includes("${") ? undefined : version;
  }

  #pomOf(file: PomFile): Pom {
    return this.#poms.getOrInsertComputed(file, () => new Pom(file, this.#reactor));
  }

  #findParents(pom: Pom): void {
    if (this.#searchedForParent.has(pom)) return;
    this.#searchedForParent.add(pom);
    const file = this.disk.parentAtRelativePath(pom.file);
    if (!file) return;
    const parent = this.#pomOf(file);
    refuseParentCycle(pom, parent);
    pom.link({ parent, parentIsAtRelativePath: true });
    this.#findParents(parent);
  }

  /** @param holders The profiles that list modules. */
  #activeProfiles(pom: Pom, holders: readonly ModelNode[]): ModelNode[] {
    return this.#reactor.profiles.of(pom, pom, (error, profile) => {
      if (!holders.includes(profile)) return;
      const { problem, location } = error();
      this.#warnings.push({ message: `${problem}; its modules count as inactive`, at: location });
    });
  }

  #visit(pom: Pom, active: boolean, aggregators: readonly Pom[]): void {
    // A module first met in an inactive profile is visited again if an active POM lists it.
    if (pom.listed && (pom.active || !active)) return;
    if (!pom.listed) this.#modules.push(pom);
    const submodules: Submodule[] = [];
    pom.link({ listed: true, active, submodules });
    this.#findParents(pom);
    if (!this.recursive && !this.environment.release.opensModulesAlways) return;

    const links = this.#moduleLinksOf(pom);
    if (links.length === 0) return;
    const chain = [...aggregators, pom];
    for (const link of this.recursive ? links : links.filter((one) => one.active)) {
      const module = this.#openModule(pom, link.name, link.entry, active && link.active);
      if (!module || !this.recursive) continue;
      refuseModuleCycle(module, chain, link.entry);
      submodules.push({ pom: module, active: link.active });
      this.#visit(module, active && link.active, chain);
    }
  }

  /** The modules that a POM lists in any profile, or that Maven discovers in its folder. */
  #moduleLinksOf(pom: Pom): ModuleLink[] {
    const { outline } = pom;
    const holders = [outline, ...outline.list("profiles")].filter(listsModules);
    // Most POMs are no aggregators.
    if (holders.length === 0 && !discoversSubprojects(outline)) return [];
    const activeHolders = holders.length > 0
      ? [outline, ...this.#activeProfiles(pom, holders)]
      : [];
    const listed = holders.flatMap((holder) =>
      moduleEntries(holder).map((entry) => ({
        entry,
        name: pom.textInOutline(entry, holder)!,
        active: activeHolders.includes(holder),
      }))
    );
    const found = discoveredSubprojects(pom.file, this.disk.files, this.environment)
      .map((name) => ({ entry: outline, name, active: true }));
    const links = [...found, ...listed];
    // Maven reads no <module> once there is a subproject (DefaultModelBuilder#getSubprojects).
    if (links.some(({ entry, active }) => active && entry.name !== "module")) {
      for (const link of links) link.active &&= link.entry.name !== "module";
    }
    return links;
  }

  #openModule(pom: Pom, name: string, entry: ModelNode, needed: boolean): Pom | undefined {
    const place = follow(pom.folder, name);
    const file = name === "" ? undefined : this.disk.open(place);
    if (file) return this.#pomOf(file);
    const missing = this.disk.files.kind(place) === "folder" ? join(place, "pom.xml") : place;
    const message = name === ""
      ? "<module> is empty"
      : `module "${name}" is missing: no ${missing}`;
    if (needed) {
      throw new InputError(message, { at: entry.location, hint: "Correct or remove the entry." });
    }
    this.#warnings.push({ message: `${message}; its profile is not active`, at: entry.location });
  }
}

function listsModules(holder: ModelNode): boolean {
  return moduleEntries(holder).length > 0;
}

function refuseModuleCycle(module: Pom, chain: readonly Pom[], entry: ModelNode): void {
  if (!chain.includes(module)) return;
  const cycle = [...chain.slice(chain.indexOf(module)), module].map((pom) => pom.path);
  throw new InputError(`modules form a cycle: ${cycle.join(" -> ")}`, {
    at: entry.location,
    hint: "Remove one of these <module> entries.",
  });
}

function refuseDuplicateModule(pom: Pom, tree: PomTree): void {
  const first = tree.withId(pom.id).find((other) => other.active && other.version === pom.version);
  if (!pom.active || first === pom) return;
  throw new InputError(`${pom.id}:${pom.version} is also built by ${first?.path}`, {
    at: pom.outline.get("artifactId")?.location,
    hint: "Give one of the two another artifactId.",
  });
}
