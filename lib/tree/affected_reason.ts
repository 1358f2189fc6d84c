import type { Pom } from "./pom.ts";
import type { Module, PomTree } from "./tree.ts";

/** Why a module is affected. Where there are several reasons, this is the most direct one. */
export interface AffectedReason {
  /** A phrase that follows the module's name, such as "depends on com.acme:core". */
  readonly message: string;
  /** The changed file or folder, if the module is affected directly. */
  readonly file?: string;
  /** Or `groupId:artifactId` of the affected or removed module that brought this module in. */
  readonly module?: string;
}

/** The reason of a module that gathers others' files. That changes nothing that a child POM inherits. */
export class Gathering implements AffectedReason {
  declare readonly message: string;

  constructor(reason: AffectedReason) {
    Object.assign(this, reason);
  }
}

/** Joins reasons. A later one wins, unless it would reach fewer modules. */
export function joinedReasons(...all: readonly Reasons[]): Reasons {
  const joined: Reasons = new Map();
  for (const [pom, reason] of all.flatMap((reasons) => [...reasons])) {
    if (!(reason instanceof Gathering && joined.has(pom))) joined.set(pom, reason);
  }
  return joined;
}

/** Affected POMs, each with its reason. A parent that no POM lists may be among them. */
export type Reasons = Map<Pom, AffectedReason>;

/** The affected modules, in the order of `Tree.modules`. */
export interface AffectedModules {
  /** The modules to give to `mvn -pl`. */
  readonly modules: Module[];
  /** The modules that only an inactive profile lists, which `mvn -pl` would refuse. */
  readonly inactive: Module[];
  /** Why each module of both lists is affected. */
  readonly reasons: ReadonlyMap<Module, AffectedReason>;
}

export function affectedModules(tree: PomTree, reasons: Reasons): AffectedModules {
  const all = tree.modules.filter((pom) => reasons.has(pom));
  return {
    modules: all.filter(({ active }) => active),
    inactive: all.filter(({ active }) => !active),
    reasons: new Map(all.map((pom) => [pom, { ...reasons.get(pom)! }])),
  };
}
