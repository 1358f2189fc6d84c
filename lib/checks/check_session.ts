import type { Jdk } from "../jvm/jdk/jdk.ts";
import type { Roots } from "../jvm/roots.ts";
import {
  concurrentPhasesOf,
  doubtsAboutPhases,
  lifecyclesOf,
  phasesIn,
  targetOf,
} from "../model/lifecycle/phases.ts";
import type { ModelNode } from "../model/node.ts";
import type { PomFile } from "../model/pom_files.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { ResolvingSession } from "../resolve/resolving_session.ts";
import type { Files } from "../source/files.ts";
import { DeferredElement } from "../xml/deferred.ts";
import { ModuleContext } from "./module_context.ts";

/** What checks need of the machine, beyond what a Maven session has. */
export interface Machine {
  readonly files: Files;
  sizeOf(path: string): number | undefined;
  modifiedAt(path: string): number | undefined;
  readonly roots: Roots;
  /** The JDKs that may be read, the preferred JDK first. */
  jdks(): Iterable<Jdk>;
  /** The Maven that would run the build, and how that is known. */
  maven(): { readonly version: string; readonly source: string } | undefined;
}

/** The work that the modules of one run share. A check sees only each module's `ModuleContext`. */
export class CheckSession {
  readonly modules: readonly ModuleContext[];
  /** The phase that the build runs up to; undefined if every execution counts. */
  readonly phase?: string;
  /** The phases whose executions count. */
  readonly phases: readonly string[];
  readonly #resolving: ResolvingSession;
  readonly #shared = new Map<unknown, unknown>();
  #reactorPaths?: ReadonlySet<string>;

  constructor(
    resolving: ResolvingSession,
    readonly root: PomFile,
    projects: readonly Project[],
    machine: Machine,
    phase?: string,
  ) {
    const { environment } = resolving.session;
    const lifecycles = lifecyclesOf(environment);
    this.phase = phase && targetOf(environment.release, phase);
    const reached = phase === undefined
      ? Object.values(lifecycles).flat()
      : phasesIn(environment.release, phase, lifecycles);
    this.phases = [...reached, ...concurrentPhasesOf(environment)];
    if (phase !== undefined) {
      doubtsAboutPhases(environment, [phase]).forEach(resolving.session.warn);
    }
    this.#resolving = resolving;
    this.modules = projects.map((project) => new ModuleContext(project, this, resolving, machine));
  }

  once<T>(key: unknown, compute: () => T): T {
    const { uses } = this.#resolving.session.poms;
    return this.#shared.getOrInsertComputed(key, () => uses.share(compute)) as T;
  }

  isEditable(node: ModelNode | undefined): boolean {
    // Only published POMs are parsed partially, and asking one for its path would parse it again.
    if (!node?.origin || node.origin instanceof DeferredElement) return false;
    this.#reactorPaths ??= new Set(this.#resolving.session.tree().poms.map(({ path }) => path));
    return this.#reactorPaths.has(node.origin.source.path);
  }
}
