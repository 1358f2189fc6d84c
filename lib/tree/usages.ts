import { type Definition, type Interpolator, placeholderNames } from "../model/interpolator.ts";
import { idKey } from "../model/merge/keys.ts";
import { isInherited } from "../model/merge/plugin.ts";
import type { ModelNode } from "../model/node.ts";
import { isSnapshot } from "../version/bump.ts";
import { admits, isRange } from "../version/range.ts";
import type { Pom } from "./pom.ts";
import { idOf, type Mention, type Reference, referencesOf } from "./references.ts";
import type { PomTree } from "./tree.ts";

/**
 * A versioned reference as one POM sees it. Placeholders can mean something else in each child POM.
 */
export interface Usage {
  readonly reference: Reference;
  /** The POM that declares or inherits it. */
  readonly user: Pom;
  readonly scope: Interpolator;
  readonly id: string;
  readonly versionNode: ModelNode;
  readonly version: string;
  /** The POM of the reactor that builds this artifact, at whatever version. */
  readonly target?: Pom;
  /** Set if the scope has these profiles in place of the active ones. */
  readonly onlyProfiles?: readonly ModelNode[];
}

/** A key for what a placeholder means in a POM. POMs with the same key share one usage. */
export type Meaning = (name: string, scope: Interpolator) => string | undefined;

/**
 * Each versioned reference in its own POM, and again in each child POM to which its placeholders
 * mean something new.
 */
export function usagesOf(
  tree: PomTree,
  meaning: Meaning = (name, scope) => scope.valueOf(name),
): Usage[] {
  const references = new Map(tree.poms.map((pom) => [pom, referencesOf(pom)]));
  const usages: Usage[] = [];
  const groups = new Map<Pom, Group[]>();
  for (const [pom, declared] of references) {
    const versioned = declared.filter(({ node }) => node.text("version"));
    usages.push(...versioned.map((reference) => usageOf(reference, pom, tree)));
  }
  for (const user of tree.poms) {
    for (const owner of user.lineage.slice(1)) {
      const inherited = groups.getOrInsertComputed(
        owner,
        () => groupByPlaceholders(references.get(owner)!, owner, meaning),
      );
      for (const group of inherited) {
        if (isPlainlyAlike(group, user)) continue;
        if (signatureOf(group, user, meaning) === group.signature) continue;
        for (const reference of group.references) {
          const usage = usageOf(reference, user, tree);
          if (reaches(usage, references)) usages.push(usage);
        }
      }
    }
  }
  return usages;
}

export function usageOf(
  reference: Reference,
  user: Pom,
  tree: PomTree,
  scope: Interpolator = user.scope(reference.profile),
): Usage {
  const id = idOf(reference, scope);
  const versionNode = reference.node.get("version")!;
  const version = scope.text(versionNode)!;
  const target = reference.kind === "parent" ? user.parent : tree.find(id, version);
  return { reference, user, scope, id, versionNode, version, target };
}

/** References of one POM and profile whose coordinates have the same placeholders. */
interface Group {
  readonly names: readonly string[];
  readonly profile?: ModelNode;
  readonly references: readonly Reference[];
  /** What the placeholders mean in that POM itself. */
  readonly signature: string;
  readonly definitions: readonly (Definition | undefined)[];
}

function groupByPlaceholders(references: readonly Reference[], owner: Pom, meaning: Meaning) {
  const namesIn = ({ node }: Reference) =>
    ["groupId", "artifactId", "version"]
      .flatMap((field) => placeholderNames(node.text(field)));
  const passing = references.filter((reference) =>
    reference.kind !== "parent" && reference.kind !== "relocation" &&
    reference.node.get("version")?.hasPlaceholder &&
    (!reference.plugin || reference.kind === "plugin" || isInherited(reference.plugin))
  );
  return [...Map.groupBy(passing, (reference) => reference.profile)].flatMap(([profile, own]) =>
    [...Map.groupBy(own, (reference) => namesIn(reference).join("}")).values()].map((alike) => {
      const group = { names: namesIn(alike[0]!), profile, references: alike };
      const definitions = group.names.map((name) => owner.scope(profile).define(name));
      return { ...group, definitions, signature: signatureOf(group, owner, meaning) };
    })
  );
}

/** A quick test for the common case: the child POM inherits the very same literal properties. */
function isPlainlyAlike({ names, profile, definitions }: Group, user: Pom): boolean {
  const scope = user.scope(profile);
  return definitions.every((definition, i) =>
    definition?.slot && !definition.text.includes("${") &&
    scope.define(names[i]!)?.slot === definition.slot
  );
}

function signatureOf(group: Pick<Group, "names" | "profile">, user: Pom, meaning: Meaning): string {
  const scope = user.scope(group.profile);
  return group.names.map((name) => meaning(name, scope)).join("\n");
}

/**
 * Whether no POM on the way down to the child POM declares the same artifact with a version of its
 * own.
 */
function reaches({ reference, user, id }: Usage, references: Map<Pom, Reference[]>): boolean {
  const { lineage } = user;
  if (reference.kind === "plugin" && !isInherited(reference.node)) return false;
  return !lineage.slice(0, lineage.indexOf(reference.pom)).some((pom) =>
    references.get(pom)!.some((other) =>
      other.kind === reference.kind && other.managed === reference.managed && !other.profile &&
      other.node.get("version") && idOf(other, user.scope()) === id
    )
  );
}

/** False for an inherited managed version that the child POM has no direct use for. */
export function takesEffect({ reference, user, id }: Usage): boolean {
  if (user === reference.pom || !reference.managed) return true;
  if (reference.plugin && reference.kind !== "plugin") return true;
  const kind = reference.kind === "plugin" ? "plugin" : "dependency";
  return user.lineage.flatMap(referencesOf).some((other) =>
    other.kind === kind && !other.managed && !other.node.get("version") &&
    idOf(other, user.scope(other.profile)) === id
  );
}

/** Whether the version is fully known: the reactor may not define all its placeholders. */
export function isResolved({ version, target }: Usage): boolean {
  return !version.includes("${") && !target?.version.includes("${");
}

export function matchesTarget({ version, target, versionNode }: Usage): boolean {
  return target !== undefined && admits(version, target.version, versionNode.location);
}

/**
 * Whether a reference asks for another release of a module on purpose: an API baseline in plugin
 * configuration, or a module's use of itself, which at its own version would be a cycle.
 */
export function isDeliberate(usage: Usage): boolean {
  const { reference, version, target } = usage;
  if (!target || reference.kind === "parent" || matchesTarget(usage)) return false;
  if (reference.kind === "relocation") return true;
  const selfUse = !reference.managed && target.lineage.includes(reference.pom);
  if (isRange(version) || isSnapshot(version)) return selfUse && isRange(version);
  return selfUse || (reference.kind === "plugin configuration" &&
    !isInsideElement(reference, /^annotationProcessorPaths$/));
}

/** Whether the reference is inside an element with such a name. */
function isInsideElement({ node }: Mention, name: RegExp): boolean {
  for (let element = node.origin; element; element = element.parent) {
    if (name.test(element.name)) return true;
  }
  return false;
}

/** Whether a usage names a module of the reactor at a version that the reactor does not build. */
export function isStale(usage: Usage): boolean {
  return usage.target !== undefined && isResolved(usage) && !matchesTarget(usage) &&
    !isDeliberate(usage) && takesEffect(usage) && !matchingProfileScope(usage);
}

/**
 * A profile may give a module another version, as by redefining `${revision}`. If a reference asks
 * for just that version under the same profile, this is the module's scope with the profile.
 */
export function matchingProfileScope(usage: Usage): Interpolator | undefined {
  const { target, reference, onlyProfiles, version } = usage;
  if (!target || !(onlyProfiles ?? reference.profile) || matchesTarget(usage)) return undefined;
  // -P activates the profiles of that id in every POM.
  const sameId = (profile: ModelNode) =>
    target.lineage.flatMap(({ raw }) => raw.list("profiles"))
      .filter((other) => idKey(other) === idKey(profile) && other.get("properties"));
  const scope = onlyProfiles
    ? target.scopeWithOnly(...onlyProfiles.flatMap(sameId))
    : target.scope(reference.profile && sameId(reference.profile)[0]);
  return scope.text(target.coordinate("version")) === version ? scope : undefined;
}

/** Whether the reference is a plugin's parameter for the old release to compare an API with. */
export function isBaseline(reference: Mention): boolean {
  return isInsideElement(reference, /^(old(Version|Artifact)s?|baseline|comparisonArtifacts)$/);
}

/** The references to modules whose version neither their POM nor any child POM can resolve. */
export function unknowable(usages: readonly Usage[]): Usage[] {
  const known = new Set(usages.filter(isResolved).map(({ reference }) => reference));
  return usages.filter(({ reference, user, target, version }) =>
    target && user === reference.pom && !known.has(reference) && version !== target.version &&
    !isBaseline(reference)
  );
}
