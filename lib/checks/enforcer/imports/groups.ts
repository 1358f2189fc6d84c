import { leaf, type ModelNode } from "../../../model/node.ts";
import {
  items,
  located,
  readParameters,
  requiredLocated,
  text,
} from "../../../model/parameter_readers.ts";
import { InputError } from "../../../source/input_error.ts";
import type { LibraryRelease } from "../library_release.ts";
import { GROUP_LISTS, GROUP_PARAMETERS } from "./parameters.ts";
import { type DottedName, PackagePattern } from "./package_pattern.ts";

/** The imports that are banned in some packages. */
interface Group {
  readonly basePackages: readonly PackagePattern[];
  readonly bannedImports: readonly PackagePattern[];
  readonly allowedImports: readonly PackagePattern[];
  readonly exclusions: readonly PackagePattern[];
  readonly reason?: string;
}

/** What one class may not import. */
export interface Bans {
  readonly reason?: string;
  /** The pattern that bans an import, if that is not allowed. */
  find(imported: DottedName): PackagePattern | undefined;
}

const anyMatches = (patterns: readonly PackagePattern[], name: DottedName) =>
  patterns.some((pattern) => pattern.matches(name));

/** Reads the rule's groups. Each class is held to the one with the most specific base package. */
export function bansIn(
  rule: ModelNode,
  release: LibraryRelease,
): (className: DottedName) => Bans | undefined {
  const nodes = rule.list("groups");
  if (!release.isBefore("2.4")) refuseMixedForms(rule, () => true);
  for (const node of release.isBefore("2") ? [rule, ...nodes] : []) {
    refuseMixedForms(node, (name) => GROUP_LISTS.includes(name));
  }
  for (const node of nodes) readParameters(node, GROUP_PARAMETERS);
  const groups = (nodes.length > 0 ? nodes : [rule]).map((node) => groupOf(node, release));
  if (!release.isBefore("2.6.1")) refuseSameBases(groups);
  const single = rule.children.findLast(({ name }) => name === "notFixable");
  const notFixables = (single ? [single] : rule.list("notFixables"))
    .map((node) => notFixableOf(node, release));

  return (className) => {
    const group = groups
      .flatMap((one) => {
        const base = one.basePackages.find((pattern) => pattern.matches(className));
        return base ? { ...one, base } : [];
      })
      .sort((a, b) => b.base.compareTo(a.base))[0];
    if (!group || anyMatches(group.exclusions, className)) return undefined;
    const allowed = [
      ...group.allowedImports,
      ...notFixables.flatMap((one) => one.within.matches(className) ? one.allowedImports : []),
    ];
    return {
      reason: group.reason,
      find: (imported) =>
        anyMatches(allowed, imported)
          ? undefined
          : group.bannedImports.find((pattern) => pattern.matches(imported)),
    };
  };
}

/** A list has two forms, such as `<exclusion>` and `<exclusions>`. The last single one wins. */
function patternsIn(holder: ModelNode, name: string, release: LibraryRelease): PackagePattern[] {
  const last = (wanted: string) => holder.children.findLast((child) => child.name === wanted);
  const single = located(last(name));
  return (single ? [single] : items(last(`${name}s`)))
    .map((node) => new PackagePattern(node, release));
}

function groupOf(node: ModelNode, release: LibraryRelease): Group {
  const [bases = [], bannedImports = [], allowedImports = [], exclusions = []] = GROUP_LISTS
    .map((name) => patternsIn(node, name, release));
  const basePackages = bases.length > 0
    ? bases
    : [new PackagePattern(leaf("basePackage", "**"), release)];
  if (bannedImports.length === 0) {
    throw new InputError(`<${node.name}> needs <bannedImport> or <bannedImports>`, {
      at: node.location,
    });
  }
  for (const list of [basePackages, bannedImports, allowedImports, exclusions]) {
    const covered = list.find((one) => list.some((other) => other !== one && other.matches(one)));
    refuse(covered, "is covered by another pattern of its list");
  }
  refuse([...basePackages, ...exclusions].find(({ isStatic }) => isStatic), "cannot be static");
  refuse(
    allowedImports.find((one) => !anyMatches(bannedImports, one)),
    "allows nothing that is banned",
  );
  refuse(exclusions.find((one) => !anyMatches(basePackages, one)), "is outside the base packages");
  return {
    basePackages,
    bannedImports,
    allowedImports,
    exclusions,
    reason: text(node.get("reason")),
  };
}

function refuse(pattern: PackagePattern | undefined, problem: string): void {
  if (!pattern) return;
  throw new InputError(`the pattern "${pattern.text}" ${problem}`, { at: pattern.node.location });
}

function refuseSameBases(groups: readonly Group[]): void {
  const keys = groups.map(({ basePackages }) => basePackages.map(({ text }) => text).sort().join());
  const repeated = groups.find((_, i) => keys.indexOf(keys[i]!) < i);
  refuse(repeated?.basePackages[0], "is the base package of two groups");
}

/**
 * The rule's setters refuse these forms. But where it has a field of the same name and type, Maven
 * then sets that instead, so that nothing fails (`CompositeBeanHelper#setProperty`).
 *
 * @param hasNoField Whether the release lacks such a field for a parameter.
 */
function refuseMixedForms(holder: ModelNode, hasNoField: (name: string) => boolean): void {
  const seen = new Set<string>();
  for (const node of holder.children) {
    const { name, location: at } = node;
    const isGiven = node.children.length > 0 || text(node) !== undefined;
    if (!isGiven && hasNoField(name) && (name === "basePackages" || name === "bannedImports")) {
      throw new InputError(`<${name}> is empty`, { at, hint: "Give it a pattern, or remove it." });
    }
    if (!isGiven) continue;
    const single = name.replace(/s$/, "");
    const rivals = GROUP_LISTS.includes(single)
      ? ["groups", name === single ? `${name}s` : single, name !== "basePackage" && single]
      : [name === "reason" && "groups"];
    const rival = rivals.find((one) => one && seen.has(one));
    if (rival && hasNoField(name)) {
      throw new InputError(`<${name}> cannot follow <${rival}>`, {
        at,
        hint: rival === "groups" ? "Move it into a <group>." : `List them all in one <${single}s>.`,
      });
    }
    seen.add(name);
  }
}

function notFixableOf(node: ModelNode, release: LibraryRelease) {
  const given = readParameters(node, {
    in: requiredLocated,
    allowedImport: text,
    allowedImports: items,
    because: text,
  });
  const allowedImports = patternsIn(node, "allowedImport", release);
  if (allowedImports.length === 0 && !release.isBefore("2.5")) {
    throw new InputError(`<${node.name}> needs <allowedImports>`, { at: node.location });
  }
  return { within: new PackagePattern(given.in, release), allowedImports };
}
