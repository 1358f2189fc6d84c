import { pluginKey } from "../model/merge/keys.ts";
import { closure } from "./closure.ts";
import type { Pom } from "./pom.ts";
import { idOf, type Reference, referencesOf } from "./references.ts";
import type { PomTree } from "./tree.ts";
import { isDeliberate, usageOf } from "./usages.ts";

/**
 * A packaging binds these plugins though no POM declares them, so their `<pluginManagement>` always
 * counts.
 */
const BOUND_BY_DEFAULT =
  /^org\.apache\.maven\.plugins:maven-(resources|compiler|surefire|jar|war|ear|plugin)-plugin$/;

/** Which POMs of a reactor need which, under any profile. */
export class ModuleGraph {
  readonly #needs = new Map<Pom, Set<Pom>>();
  readonly #neededBy = new Map<Pom, Map<Pom, string>>();

  constructor(tree: PomTree) {
    const declared = new Map(tree.poms.map((pom) => [pom, referencesOf(pom)]));
    const inPlugins = new Map(tree.poms.map((pom) => [
      pom,
      declared.get(pom)!.filter((reference) => reference.plugin && targetOf(reference, pom, tree)),
    ]));
    for (const pom of tree.poms) {
      // What a parent needs for itself reaches its child POMs through their link to the parent.
      const own = declared.get(pom)!.filter(({ managed }) => !managed);
      const managed = pom.lineage.flatMap((owner) => inPlugins.get(owner)!)
        .filter((reference) =>
          reference.managed && runsPlugin(pom, pluginKey(reference.plugin!), declared)
        );
      const targets = [...own, ...managed].flatMap((reference) =>
        targetOf(reference, pom, tree) ?? []
      );
      this.#needs.set(pom, new Set(targets));
      for (const target of targets) {
        const how = target === pom.parent ? "inherits from" : "depends on";
        this.#neededBy.getOrInsert(target, new Map()).set(pom, how);
      }
    }
  }

  /** The POMs that need a POM directly, each with a verb for how, such as "inherits from". */
  dependentsOf(pom: Pom): ReadonlyMap<Pom, string> {
    return this.#neededBy.get(pom) ?? new Map();
  }

  /** The POMs that a POM needs directly. */
  prerequisitesOf(pom: Pom): Iterable<Pom> {
    return this.#needs.get(pom) ?? [];
  }

  /** The POMs and all that depend on them, however indirectly. */
  withDependents(poms: Iterable<Pom>): Set<Pom> {
    return closure(poms, (pom) => this.dependentsOf(pom).keys());
  }

  /** The POMs and all that they need, however indirectly. */
  withPrerequisites(poms: Iterable<Pom>): Set<Pom> {
    return closure(poms, (pom) => this.prerequisitesOf(pom));
  }
}

function targetOf(reference: Reference, user: Pom, tree: PomTree): Pom | undefined {
  if (reference.kind === "parent") return user.parent;
  if (!reference.node.text("version")) {
    return tree.find(idOf(reference, user.scope(reference.profile)));
  }
  const usage = usageOf(reference, user, tree);
  return isDeliberate(usage) ? undefined : usage.target;
}

function runsPlugin(pom: Pom, key: string, declared: ReadonlyMap<Pom, Reference[]>): boolean {
  return (pom.packaging !== "pom" && BOUND_BY_DEFAULT.test(key)) ||
    pom.lineage.some((owner) =>
      declared.get(owner)!.some(({ kind, managed, node }) =>
        kind === "plugin" && !managed && pluginKey(node) === key
      )
    );
}
