import type { PomFile } from "../../model/pom_files.ts";
import { usesOsDetector } from "../../model/stages/detect_os.ts";
import type { Project } from "../../resolve/project_builder.ts";
import { ModuleUses, NeedsAllModules, type ReactorUses } from "../../resolve/reactor_uses.ts";
import type { Session, StartedSession } from "../../resolve/session.ts";
import { InputError, type Warning } from "../../source/input_error.ts";
import type { Pom } from "../../tree/pom.ts";
import type { RunInputs } from "../host.ts";
import { selectedProjects } from "../projects.ts";
import type { OpenWorkspace } from "../workspace.ts";
import type { ModuleJob, Work } from "./each_module.ts";
import {
  isStale,
  type KeptModule,
  type KeptRun,
  packed,
  type PackedRun,
  unpacked,
} from "./kept_run.ts";
import { descriptorOf, effectOnBuildOf, shapeOf } from "./signatures.ts";

/** A module's result, with what the next run needs to know of it. */
interface Done<T> {
  readonly result: T;
  readonly kept: KeptModule;
}

/** One run of a job on all modules, which takes what it can from the run before. */
export class IncrementalRun<T> {
  readonly #session: Session;
  readonly #uses: ReactorUses;
  readonly #poms: readonly Pom[];
  readonly #indexes: ReadonlyMap<PomFile, number>;
  readonly #indexesByPath: ReadonlyMap<string, number>;
  readonly #stamps: readonly (string | null)[];
  readonly #shape: string;
  /** Hears the warnings that belong to no one module. */
  readonly #whileBuilding = new ModuleUses();

  constructor(
    readonly workspace: OpenWorkspace,
    readonly inputs: RunInputs,
    readonly job: ModuleJob<T>,
  ) {
    this.#session = workspace.session;
    this.#uses = workspace.session.poms.uses;
    this.#poms = workspace.session.tree().poms;
    this.#indexes = new Map(this.#poms.map(({ file }, index) => [file, index]));
    this.#indexesByPath = new Map(this.#poms.map(({ path }, index) => [path, index]));
    this.#stamps = this.#poms.map(({ path }) => inputs.takeOut(path) ?? null);
    this.#shape = shapeOf(this.#poms, this.#session);
  }

  async results(): Promise<T[]> {
    const { cache } = this.#session;
    const key = `modules ${await this.inputs.key()}`;
    const found = cache.read<PackedRun | null>(key);
    this.#uses.current = this.#whileBuilding;
    try {
      const held: Warning[] = this.#uses.heldWarnings = [];
      const partial = found ? await this.#partially(unpacked(found)) : undefined;
      this.#uses.heldWarnings = undefined;
      const { results, next } = partial ?? await this.#wholly();
      this.#uses.current = undefined;
      held.forEach(this.#session.warn);
      if (next && cache.isWritable) {
        const run = next();
        // The repositories give some warnings only once, which a given-up attempt may have had.
        const heard = [run, ...run.modules].flatMap(({ warnings }) => warnings);
        const kept = includesAll(heard, held) ? await this.#toKeep(run) : null;
        if (kept || found) cache.write(key, kept);
      }
      return results;
    } finally {
      this.#uses.current = this.#uses.heldWarnings = undefined;
    }
  }

  async #wholly() {
    // What a given-up attempt has read was asked for in another order, and would not warn again.
    const base = this.#uses.isPartial ? this.#session.afresh() : this.#session;
    this.#uses.isPartial = false;
    this.#uses.current = this.#whileBuilding;
    this.#whileBuilding.warnings.length = 0;
    const started = await selectedProjects(this.workspace, "modules", base);
    const { session, projects } = started;
    const work = await this.job.prepare(started, projects.length);
    const artifactIds = new Set(projects.map(({ model }) => model.text("artifactId")!));
    const done = await session.mapWithConcurrency(
      projects,
      (project) => this.#workOn(project, work, artifactIds),
    );
    // os-maven-plugin is set up by the first project, and plugins can ask for the root project.
    const root = projects.find(({ file }) => file === this.workspace.root);
    const detector = projects.find(({ model }) => usesOsDetector(model));
    const first = [...new Set([projects[0]!, ...root ? [root] : []])];
    const next = (): Omit<KeptRun, "inputs"> => ({
      shape: this.#shape,
      stamps: this.#stamps,
      shared: this.#shared(first.flatMap((project) => this.#lineageOf(project))),
      alwaysBuilt: this.#indexesOf([...first, ...detector ? [detector] : []]),
      origins: [...session.repositories.origins],
      warnings: distinct(this.#whileBuilding.warnings),
      descriptors: [...this.#withDescriptors(new Map())],
      modules: done.map(({ kept }) => kept),
    });
    // A POM that one module has found serves the others too, whatever their own repositories are.
    const lists = projects.map(({ repositories }) => repositories);
    const canBeKept = session.repositories.areInterchangeable(lists);
    return { results: done.map(({ result }) => result), next: canBeKept ? next : undefined };
  }

  /** Undefined if an edit, or another change, may matter to every module. */
  async #partially(before: KeptRun) {
    if (before.shape !== this.#shape) return undefined;
    const isSame = (earlier: string | null, pom: number) =>
      earlier &&
      this.inputs.isSameState(this.#poms[pom]!.path, earlier, this.#stamps[pom] ?? undefined);
    const edited = new Set(before.stamps.flatMap((stamp, pom) => isSame(stamp, pom) ? [] : pom));
    if (before.shared.some((pom) => edited.has(pom))) return undefined;
    if (!await this.inputs.adopt(before.inputs)) return undefined;
    this.#uses.isPartial = true;
    try {
      return await this.#withStaleModules(before, edited);
    } catch (error) {
      // Of several errors, the whole run gives the one that Maven would meet first.
      if (error instanceof NeedsAllModules || error instanceof InputError) return undefined;
      throw error;
    }
  }

  async #withStaleModules(before: KeptRun, edited: ReadonlySet<number>) {
    const artifactIds = new Set(before.modules.map(({ artifactId }) => artifactId));
    const descriptors = new Map(before.descriptors);
    const rebuilt = before.modules.filter(({ lineage }) => lineage.some((pom) => edited.has(pom)));
    const redescribed = new Set<number>();
    for (const [module, project] of await this.#projectsOf(before, rebuilt)) {
      if (effectOnBuildOf(project, artifactIds, this.#session) !== module.effectOnBuild) {
        return undefined;
      }
      const old = descriptors.get(module.pom);
      if (!old) continue;
      const now = descriptorOf(project, this.#session);
      if (now.some((text, i) => text !== old[i])) redescribed.add(module.pom);
      descriptors.set(module.pom, now);
    }
    // A parent that is no module has no entry, but it can be a dependency.
    const isModule = new Set(before.modules.map(({ pom }) => pom));
    if (edited.size > 0 && descriptors.keys().some((pom) => !isModule.has(pom))) return undefined;

    const stale = before.modules.filter((module) => isStale(module, edited, redescribed));
    const projects = await this.#projectsOf(before, stale);
    let work: Work<T> | undefined;
    if (stale.length > 0) {
      work = await this.job.prepare(await this.#start(before, stale), before.modules.length);
      const warnings = distinct(this.#whileBuilding.warnings);
      if (JSON.stringify(warnings) !== JSON.stringify(before.warnings)) return undefined;
    } else before.warnings.forEach(this.#session.warn);

    const done: Done<T>[] = [];
    for (const kept of before.modules) {
      const project = projects.get(kept);
      done.push(project ? await this.#workOn(project, work!, artifactIds) : this.#restore(kept));
      // A later module may have relied on this one to raise a warning of shared work.
      if (!includesAll(done.at(-1)!.kept.warnings, kept.warnings)) return undefined;
    }
    // A repository that is new to the run may have given a POM that the other modules would get too.
    const { origins } = this.#session.repositories;
    if (!origins.isSubsetOf(new Set(before.origins))) return undefined;
    const next = (): Omit<KeptRun, "inputs"> => ({
      ...before,
      stamps: this.#stamps,
      shared: this.#shared(before.shared),
      warnings: distinct(this.#whileBuilding.warnings),
      descriptors: [...this.#withDescriptors(descriptors)],
      modules: done.map(({ kept }) => kept),
    });
    return { results: done.map(({ result }) => result), next: edited.size > 0 ? next : undefined };
  }

  /** A session with some modules, their parents and those that every session needs. */
  #start(before: KeptRun, modules: readonly KeptModule[]): Promise<StartedSession> {
    const wanted = new Set([...before.alwaysBuilt, ...modules.flatMap(({ lineage }) => lineage)]);
    const inOrder = before.modules.filter(({ pom }) => wanted.has(pom));
    return this.#session.start(inOrder.map(({ pom }) => this.#poms[pom]!.file));
  }

  async #projectsOf(before: KeptRun, modules: readonly KeptModule[]) {
    if (modules.length === 0) return new Map<KeptModule, Project>();
    const { projects } = await this.#start(before, modules);
    const byFile = new Map(projects.map((project) => [project.file, project]));
    return new Map(modules.map((module) => [module, byFile.get(this.#poms[module.pom]!.file)!]));
  }

  #restore(kept: KeptModule): Done<T> {
    this.#uses.current = new ModuleUses();
    kept.warnings.forEach(this.#session.warn);
    return {
      result: this.job.restore({ data: kept.result!.data, texts: kept.result!.texts }),
      kept,
    };
  }

  async #workOn(project: Project, work: Work<T>, artifactIds: ReadonlySet<string>) {
    const uses = this.#uses.current = new ModuleUses();
    const result = await work(project);
    const stored = uses.dependsOnOrder ? undefined : this.job.store(result);
    const usedPoms = [
      ...[...uses.models].flatMap((used) => this.#lineageOf(used)),
      ...this.#pomsNamedIn([stored?.data, uses.warnings]),
    ];
    const kept: KeptModule = {
      pom: this.#indexes.get(project.file)!,
      artifactId: project.model.text("artifactId")!,
      effectOnBuild: effectOnBuildOf(project, artifactIds, this.#session),
      lineage: this.#lineageOf(project),
      usedPoms: [...new Set(usedPoms)],
      usedDescriptors: uses.hasDetours ? "any" : this.#indexesOf([...uses.descriptors]),
      warnings: distinct(uses.warnings),
      result: stored && { data: stored.data, texts: stored.texts ?? [] },
    };
    return { result, kept };
  }

  /** Any edit of a POM may move the line of a location in it. */
  #pomsNamedIn(data: unknown): number[] {
    if (typeof data !== "object" || data === null) return [];
    const named = "file" in data ? this.#indexesByPath.get(String(data.file)) : undefined;
    const inside = Object.values(data).flatMap((value) => this.#pomsNamedIn(value));
    return named === undefined ? inside : [named, ...inside];
  }

  #lineageOf({ lineage }: Project): number[] {
    return this.#indexesOf(lineage);
  }

  #indexesOf(holders: readonly { readonly file: PomFile }[]): number[] {
    return holders.flatMap(({ file }) => this.#indexes.get(file) ?? []);
  }

  #shared(known: readonly number[]): number[] {
    const { needsAllModules, shared } = this.#uses;
    if (needsAllModules) return [...this.#poms.keys()];
    const whileBuilding = [...this.#whileBuilding.models, ...this.#whileBuilding.descriptors];
    return [
      ...new Set([
        ...known,
        ...this.#indexesOf([...shared].map((file) => ({ file }))),
        ...whileBuilding.flatMap((project) => this.#lineageOf(project)),
      ]),
    ];
  }

  #withDescriptors(known: Map<number, readonly string[]>) {
    for (const [file, project] of this.#uses.described) {
      known.getOrInsertComputed(
        this.#indexes.get(file)!,
        () => descriptorOf(project, this.#session),
      );
    }
    return known;
  }

  /** Null if the run cannot be kept. */
  async #toKeep(run: Omit<KeptRun, "inputs">): Promise<PackedRun | null> {
    const isUseful = run.modules.some(({ result }) => result);
    const inputs = isUseful ? await this.inputs.record() : undefined;
    return inputs ? packed({ ...run, inputs }) : null;
  }
}

function distinct(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}

function includesAll(warnings: readonly Warning[], wanted: readonly Warning[]): boolean {
  return distinct([...warnings, ...wanted]).length === distinct(warnings).length;
}
