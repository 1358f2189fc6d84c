import type { ModelBuildingResult } from "../../model/building_result.ts";
import { coordinatesOf, formatCoordinates } from "../../model/coordinates.ts";
import { InvalidPomError } from "../../model/invalid_pom.ts";
import type { PomFiles } from "../../model/pom_files.ts";
import { findPom } from "../../model/pom_source.ts";
import { type Graph, type GraphNode, labelOf, winnersIn } from "../../resolve/graph/graph.ts";
import type { Session } from "../../resolve/session.ts";
import { InputError } from "../../source/input_error.ts";
import type { Pom } from "../../tree/pom.ts";
import { projectRootOf } from "../../tree/project_root.ts";
import {
  combinationsOf,
  dependencySwitches,
  flipped,
  projectSwitches,
  type Switch,
  type Variant,
} from "./switches.ts";
import { VariantBuilds } from "./variant_builds.ts";

/** Each switch doubles the number of times that a module is resolved. */
const MAX_SWITCHES = 8;

/** A module's classpath under one variant of the build. */
interface Classpath {
  readonly variant: Variant;
  /** How the variant differs from this run, in words. */
  readonly condition: string;
  readonly entries: readonly string[];
}

/**
 * Tells whether an edit leaves classpaths as they are, whichever profiles a build has. It resolves
 * each module before and after the edit, under every variant that could make a difference.
 */
export class ClasspathGuard {
  /** The modules of every profile, from the top of the project, whatever `-f`, `-pl` and `-N` say. */
  readonly modules: readonly Pom[];
  readonly #before: VariantBuilds;
  readonly #classpaths = new Map<Pom, Promise<Classpath[]>>();
  /** The switches of each dependency and BOM, by its coordinates. */
  readonly #ofPom = new Map<string, Promise<Switch[]>>();

  /** @param added The versions that the edits may add, as they would be written. */
  constructor(readonly session: Session, readonly added: readonly string[]) {
    const top = projectRootOf(session.tree().root.file, session.poms.disk);
    this.#before = new VariantBuilds(session, top.document.source.path);
    this.modules = this.#before.sessionFor([]).tree().modules;
  }

  /** Why the edited files are not safe for some modules; undefined if they are. */
  async objectionTo(edited: PomFiles, modules: readonly Pom[]): Promise<string | undefined> {
    const after = this.#before.withFiles(edited);
    for (const module of modules) {
      try {
        const classpaths = this.#classpaths.getOrInsertComputed(module, () => this.#survey(module));
        for (const { variant, condition, entries } of await classpaths) {
          const now = entriesOf(await after.graphOf(module.path, variant));
          if (now.join() === entries.join()) continue;
          return `a pin would change the classpath of ${module.id}${condition}`;
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return `a pin cannot be checked against every profile of ${module.id}: ${error.problem}`;
      }
    }
  }

  /** A module's classpath under each variant. A variant can bring POMs with further switches. */
  async #survey(module: Pom): Promise<Classpath[]> {
    const today = this.#before.sessionFor([]);
    const found = new Map<string, Switch>();
    const own: Switch[] = [];
    const classpaths: Classpath[] = [];
    let invalid: InvalidPomError | undefined;
    // The project's own switches are tried in every combination. Libraries have too many for that,
    // so each of theirs is flipped once, in the variant that brings the library.
    const take = async (switches: readonly Switch[], variant: Variant) => {
      for (const one of switches) {
        if (found.has(one.key)) continue;
        found.set(one.key, one);
        if (one.isOfLibrary) await visit([...variant, flipped(one)]);
        else own.push(one);
      }
    };
    const visit = async (variant: Variant): Promise<void> => {
      let graph: Graph;
      try {
        graph = await this.#before.graphOf(module.path, variant);
      } catch (error) {
        if (!(error instanceof InvalidPomError)) throw error;
        // Maven refuses this combination of profiles, so it has no classpath to keep.
        invalid = error;
        return;
      }
      const changed = variant.filter(({ key, isOn }) => found.get(key)!.isOn !== isOn);
      classpaths.push({ variant, condition: conditionOf(changed), entries: entriesOf(graph) });
      await take(await this.#switchesIn(graph, this.#before.sessionFor(variant)), variant);
    };

    const lineage = await today.models.lineageOf(module.file);
    await take(projectSwitches(lineage, this.session.environment, this.added), []);
    await visit([]);
    for (let combined = 0; combined < own.length;) {
      combined = own.length;
      if (combined > MAX_SWITCHES) {
        throw new InputError(`more than ${MAX_SWITCHES} profiles bear on its dependencies`);
      }
      for (const variant of combinationsOf(own)) await visit(variant);
    }
    if (invalid && classpaths.length === 0) throw invalid;
    return classpaths;
  }

  async #switchesIn(graph: Graph, session: Session): Promise<Switch[]> {
    const ofProject = async (project: ModelBuildingResult) => [
      ...projectSwitches(project.lineage, this.session.environment, this.added),
      ...await this.#switchesOfBoms(project, session),
    ];
    const switches = await ofProject(graph.project);
    for (const { dependency, descriptor } of winnersIn(graph)) {
      const { project, rebuild } = descriptor ?? {};
      if (project) switches.push(...await ofProject(project));
      else if (rebuild) {
        const read = async () => this.#switchesOfDependency(await rebuild(), session);
        switches.push(
          ...await this.#ofPom.getOrInsertComputed(formatCoordinates(dependency), read),
        );
      }
    }
    return switches;
  }

  async #switchesOfDependency(pom: ModelBuildingResult, session: Session): Promise<Switch[]> {
    return [...dependencySwitches(pom.lineage), ...await this.#switchesOfBoms(pom, session)];
  }

  async #switchesOfBoms(importer: ModelBuildingResult, session: Session): Promise<Switch[]> {
    const { imports, repositories } = importer;
    const switches: Switch[] = [];
    for (const reference of imports) {
      const coordinates = coordinatesOf(reference);
      const read = async () => {
        const request = { repositories, reference, role: "a BOM", partial: true };
        const file = await findPom(session.poms, coordinates, request);
        return this.#switchesOfDependency(
          await session.models.dependency(file, repositories),
          session,
        );
      };
      switches.push(
        ...await this.#ofPom.getOrInsertComputed(`import ${formatCoordinates(coordinates)}`, read),
      );
    }
    return switches;
  }
}

/** @throws {InputError} If a POM is missing, so that the classpath is not known. */
function entriesOf(graph: Graph): string[] {
  if (graph.missing[0]) throw graph.missing[0];
  return winnersIn(graph).map(entryOf);
}

/** A direct dependency's exclusions and optional flag also shape the classpaths of dependents. */
function entryOf(node: GraphNode): string {
  const { version, exclusions, systemPath } = node.dependency;
  const excluded = node.parent ? [] : exclusions.map((one) => `${one.groupId}:${one.artifactId}`);
  // The label hides the time stamp of a locked snapshot.
  return [labelOf(node), version, node.optional, systemPath, ...new Set(excluded)].join(" ");
}

function conditionOf(changed: Variant): string {
  const parts = changed.map(({ isOn, label }) => ` ${isOn ? "with" : "without"} ${label}`);
  return parts.join(" and");
}
