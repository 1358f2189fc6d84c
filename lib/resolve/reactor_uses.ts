import type { Project } from "../model/building_result.ts";
import { InvalidPomError } from "../model/invalid_pom.ts";
import type { PomFile } from "../model/pom_files.ts";
import type { Warning } from "../source/input_error.ts";
import { type Graph, type GraphNode, nodesIn, pathTo } from "./graph/graph.ts";

/** What the work on one module has used of the other modules, and what it has warned of. */
export class ModuleUses {
  /** The modules of which anything may have been read. */
  readonly models = new Set<Project>();
  /** The modules that are in its dependency graphs, which show only their descriptors. */
  readonly descriptors = new Set<Project>();
  /** Set if a range or a relocation may have led to modules that the graphs do not show. */
  hasDetours = false;
  /** Set if it matters which module first asked for a POM, which an edit may change. */
  dependsOnOrder = false;
  /** With those that an earlier module has raised too. */
  readonly warnings: Warning[] = [];
}

/** Stops a run on some modules that turns out to need them all. */
export class NeedsAllModules extends Error {}

/**
 * Notes which modules depend on which POMs of the reactor, so that a later run can tell whose
 * results an edit leaves standing. It does nothing until `current` is set.
 */
export class ReactorUses {
  /** Where uses go. Modules take turns, unless there are downloads, and then nothing is kept. */
  current?: ModuleUses;
  /** The POMs that went into work that modules share, such as a BOM's. Any module may need them. */
  readonly shared = new Set<PomFile>();
  /** Every module whose descriptor has been read. */
  readonly described = new Map<PomFile, Project>();
  /** Set once something has looked at the list of all projects. */
  needsAllModules = false;
  /** Set while only some of the selected modules have been built. */
  isPartial = false;
  /** While set, warnings go here and not to the user, since the attempt may be given up. */
  heldWarnings?: Warning[];
  #sharing = 0;

  noteModel(project: Project): void {
    if (this.#sharing > 0) project.lineage.forEach(({ file }) => this.shared.add(file));
    else this.current?.models.add(project);
  }

  noteGraph(graph: Graph): void {
    if (!this.current) return;
    const modules = new Set<PomFile>();
    for (const node of nodesIn(graph)) {
      const { descriptor } = node;
      if (descriptor?.module) modules.add(descriptor.module);
      else if (dependsOnFirstRequest(node)) this.current.dependsOnOrder = true;
    }
    const reached = graph.hasDetours && this.#sharing > 0 ? [...this.described.keys()] : modules;
    for (const file of reached) {
      const project = this.described.get(file)!;
      if (this.#sharing > 0) this.noteModel(project);
      else this.current.descriptors.add(project);
    }
    this.current.hasDetours ||= Boolean(graph.hasDetours);
  }

  /** @throws {NeedsAllModules} */
  noteAllModules(): void {
    this.needsAllModules = true;
    if (this.isPartial) throw new NeedsAllModules();
  }

  /** Runs work whose result other modules will take over without doing it again. */
  share<T>(work: () => T): T {
    const end = () => void this.#sharing--;
    this.#sharing++;
    let result: T | undefined;
    try {
      return result = work();
    } finally {
      if (result instanceof Promise) result.then(end, end);
      else end();
    }
  }
}

/**
 * An error names the element that first asked for the POM. A snapshot comes from the repositories
 * of the first request, which may lack those that this node's dependency trail adds.
 */
function dependsOnFirstRequest(node: GraphNode): boolean {
  const problem = node.descriptor?.problem;
  if (problem) return !(problem instanceof InvalidPomError);
  return node.parent !== undefined && node.dependency.version.endsWith("SNAPSHOT") &&
    pathTo(node.parent).some(({ descriptor }) => descriptor?.repositories.length);
}
