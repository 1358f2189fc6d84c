import { dependencyKey } from "../../model/merge/keys.ts";
import type { ModelNode } from "../../model/node.ts";
import type { PomFile, PomFiles } from "../../model/pom_files.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import type { Dependency } from "../../resolve/graph/dependency.ts";
import { versionOf, winnersIn } from "../../resolve/graph/graph.ts";
import type { Project } from "../../resolve/project_builder.ts";
import { baseVersion } from "../../resolve/repository/layout.ts";
import type { ResolvingSession } from "../../resolve/resolving_session.ts";
import type { Edit } from "../../source/change.ts";
import type { Pom } from "../../tree/pom.ts";
import { addToSection } from "../../tree/sections.ts";
import type { NewElement } from "../../xml/insert.ts";
import { textOf } from "../../xml/nodes.ts";
import { ClasspathGuard } from "./classpath_guard.ts";

/** The project's POMs as they would be after some edits. */
export type Preview = (edits: readonly Edit[]) => Promise<PomFiles>;

/** The edits that are safe, and why the other fixes are not. */
export interface FixPlan {
  readonly edits: Edit[];
  readonly objections: string[];
}

/** A dependency that is to be managed at the version that a project resolves. */
export interface Pin {
  readonly project: Project;
  readonly dependency: Dependency;
}

/** A module of the reactor as this run resolves it. */
interface ResolvedModule {
  readonly project: Project;
  /** By `Dependency.key`. */
  readonly versions: ReadonlyMap<string, string>;
}

/** Puts each pin into the highest POM of its project's lineage where it changes no classpath. */
export async function planPins(
  pins: readonly Pin[],
  { session, resolver }: ResolvingSession,
  preview: Preview,
): Promise<FixPlan> {
  const { projects } = await session.startModules(
    session.tree().modules.filter(({ active }) => active),
  );
  const byFile = new Map(
    [...projects, ...pins.map((pin) => pin.project)].map((one) => [one.file, one]),
  );
  const reactor = await session.mapWithConcurrency([...byFile.values()], async (project) => {
    const nodes = winnersIn(await resolver.graphOf(project));
    return { project, versions: new Map(nodes.map((one) => [one.dependency.key, versionOf(one)])) };
  });
  const added = pins.map(({ dependency }) => writtenVersion(dependency.node));
  const planner = new PinPlanner(reactor, new ClasspathGuard(session, added), preview);

  // A parent comes before its children, so what a parent cannot take is offered to them.
  const places = reactor.map(({ project }) => project)
    .sort((a, b) => a.lineage.length - b.lineage.length);
  const open = new Map(pins.map((pin) => [pin, ""]));
  for (const place of places) {
    const offered = [...open.keys()].filter(({ project }) => inherits(project, place.file));
    const refused = await planner.offer(place, offered);
    for (const pin of offered) {
      const objection = refused.get(pin);
      if (objection) open.set(pin, objection);
      else open.delete(pin);
    }
  }
  return { edits: planner.edits, objections: [...open.values()] };
}

class PinPlanner {
  edits: Edit[] = [];

  constructor(
    readonly reactor: readonly ResolvedModule[],
    readonly guard: ClasspathGuard,
    readonly preview: Preview,
  ) {}

  /** Adds to one POM those pins that are safe there, and gives the objection to each of the others. */
  async offer(place: Project, pins: readonly Pin[]): Promise<Map<Pin, string>> {
    if (pins.length === 0) return new Map();
    const { modules } = this.guard;
    const reached = modules.filter(({ lineage }) =>
      lineage.some(({ file }) => file === place.file)
    );
    // A pin in a BOM would reach every project that imports the BOM, in this reactor or beyond.
    const bom = reached.find((module) => isBom(module, modules));
    if (bom) return new Map(pins.map((pin) => [pin, `a pin would change the BOM ${bom.id}`]));

    const refused = new Map<Pin, string>();
    for (const pin of pins) {
      const objection = this.#objectionToday(place, pin);
      if (objection) refused.set(pin, objection);
    }
    const earlier = this.edits;
    let accepted: NewElement[] = [];
    // Most pins are safe, so all are tried at once, and a group that fails is halved.
    const attempt = async (groups: readonly Pin[][]): Promise<void> => {
      if (groups.length === 0) return;
      const entries = [...accepted, ...groups.map(([pin]) => entryFor(pin!.dependency, place))];
      const edits = [
        ...earlier,
        addToSection(place.file.document.root, MANAGED_DEPENDENCIES, entries),
      ];
      const objection = await this.guard.objectionTo(await this.preview(edits), reached);
      if (!objection) {
        accepted = entries;
        this.edits = edits;
      } else if (groups.length === 1) {
        for (const pin of groups.flat()) refused.set(pin, objection);
      } else {
        await attempt(groups.slice(0, groups.length / 2));
        await attempt(groups.slice(groups.length / 2));
      }
    };
    const candidates = pins.filter((pin) => !refused.has(pin));
    await attempt([...Map.groupBy(candidates, ({ dependency }) => dependency.key).values()]);
    return refused;
  }

  /** What speaks against a pin in this run's models, which are at hand. */
  #objectionToday(place: Project, { project, dependency }: Pin): string | undefined {
    const { key, node } = dependency;
    const version = baseVersion(dependency.version);
    // The POM must see the version's property, or the pin and the dependency would differ once the
    // property changes.
    const written = writtenVersion(node);
    const seesVersion = place.file === project.file || !written.includes("${") ||
      place.expressions.expand(written) === dependency.version;
    if (!seesVersion) return `a pin would not see ${written}`;
    for (const { project: descendant, versions } of this.reactor) {
      if (!inherits(descendant, place.file)) continue;
      const id = `${descendant.model.text("groupId")}:${descendant.model.text("artifactId")}`;
      if ((versions.get(key) ?? version) !== version) {
        return `a pin would change the classpath of ${id}`;
      }
      // A pin replaces a whole inherited or imported entry, so that entry may hold only a version.
      const mayReplace = (entry: ModelNode) =>
        descendant === place && entry.origin?.source !== place.file.document.source &&
        entry.only("scope", "optional", "exclusions").children.length === 0;
      const managed = descendant.model.at(...MANAGED_DEPENDENCIES)
        ?.withKey(dependencyKey, dependencyKey(node)) ?? [];
      if (!managed.every(mayReplace)) return `a pin would replace a managed entry of ${id}`;
    }
  }
}

function inherits({ lineage }: Project, ancestor: PomFile): boolean {
  return lineage.some(({ file }) => file === ancestor);
}

/** Imported under some profile, named as a BOM, or of no use but to be imported. */
function isBom(pom: Pom, modules: readonly Pom[]): boolean {
  const importsIt = (module: Pom) =>
    [module.raw, ...module.raw.list("profiles")].some((holder) =>
      holder.list(...MANAGED_DEPENDENCIES).some((entry) =>
        entry.text("scope") === "import" &&
        module.scope(holder).text(entry.get("artifactId")) === pom.artifactId
      )
    );
  if (pom.packaging !== "pom") return false;
  const onlyManages = pom.raw.list(...MANAGED_DEPENDENCIES).length > 0 &&
    pom.raw.list("dependencies").length === 0 && !modules.some(({ parent }) => parent === pom);
  return onlyManages || /\bbom\b/.test(pom.artifactId) || modules.some(importsIt);
}

/**
 * A version that is written as a property stays a property, if that has the same value in the POM
 * that gets the pin.
 */
function entryFor(dependency: Dependency, { expressions }: Project): NewElement {
  const { groupId, artifactId, type, classifier, node } = dependency;
  const version = baseVersion(dependency.version);
  const written = writtenVersion(node);
  const content = Object.entries({
    groupId,
    artifactId,
    version: expressions.expand(written) === version ? written : version,
    type: type === "jar" ? "" : type,
    classifier: classifier === dependency.artifactType.classifier ? "" : classifier,
  }).filter(([, value]) => value).map(([name, content]) => ({ name, content }));
  return { name: "dependency", content };
}

/** Empty for a published POM, whose properties the reactor cannot use. */
function writtenVersion(node: ModelNode): string {
  const origin = node.get("version")?.origin;
  return origin && !origin.source.path.endsWith(".pom") ? textOf(origin) : "";
}
