import { expressionsOf } from "../model/expressions.ts";
import { type Interpolator, placeholderNames } from "../model/interpolator.ts";
import { branch, type ModelNode, sameNodes } from "../model/node.ts";
import { MemoTrie } from "../model/memo_trie.ts";
import { VERSION_PLACEHOLDERS } from "../model/stages/normalize.ts";
import type { ActiveProfiles } from "./active_profiles.ts";
import type { Coordinate, Pom } from "./pom.ts";

const COORDINATES = ["groupId", "artifactId", "version"] as const;

/** Any placeholder but those of a CI-friendly version, whose names cannot mean a field of a POM. */
const OTHER_PLACEHOLDER = new RegExp(`\\$(?!\\{(${VERSION_PLACEHOLDERS.join("|")})\\})`);

/** The nodes that a scope is made of: those of a POM's whole model, or those of its outline. */
export interface PomNodes {
  readonly raw: ModelNode;
  coordinate(name: Coordinate): ModelNode | undefined;
  parentCoordinate(name: Coordinate): ModelNode | undefined;
}

/**
 * Tells what `${…}` means in each POM, without a repository: it runs the model builder's stages on
 * just the coordinates and properties.
 * Modules with the same parents and profiles share the work.
 */
export class Scopes {
  readonly #usual = new Map<Pom, { active: ModelNode[]; scope: Interpolator }>();
  readonly #byModel = new Map<ModelNode, Interpolator>();
  #models = new MemoTrie<ModelNode>();

  constructor(readonly profiles: ActiveProfiles, readonly nodesOf: (pom: Pom) => PomNodes) {}

  /** Drops what was worked out before a parent was found. */
  reset(): void {
    this.#usual.clear();
    this.#models = new MemoTrie();
  }

  /** With the active profiles, and perhaps one more. */
  usual(pom: Pom, profile?: ModelNode): Interpolator {
    const { active, scope } = this.#usual.getOrInsertComputed(pom, () => {
      const outlined = this.profiles.forProperties(pom);
      const active = pom.lineage.flatMap((owner) => this.counterparts(owner, outlined));
      return { active, scope: this.of(pom, active) };
    });
    return profile?.get("properties") ? this.of(pom, [...active, profile]) : scope;
  }

  /** As `usual(pom, profile).text(node)`. Child POMs that share `${revision}` need no scope each. */
  text(pom: Pom, node: ModelNode, profile?: ModelNode): string | undefined {
    if (!profile && !OTHER_PLACEHOLDER.test(node.value ?? "")) {
      let top = pom;
      while (top.parent && this.#takesVersionProperties(top, top.parent)) top = top.parent;
      const scope = this.usual(top);
      // A placeholder in a value could mean something else in each POM.
      const isLiteral = (name: string) => !scope.define(name)?.text.includes("$");
      if (placeholderNames(node.value).every(isLiteral)) return scope.text(node);
    }
    return this.usual(pom, profile).text(node);
  }

  /** Whether a POM leaves the properties of a CI-friendly version as its parent has them. */
  #takesVersionProperties(pom: Pom, parent: Pom): boolean {
    const { profiles } = this;
    const own = pom.outline.get("properties");
    return !VERSION_PLACEHOLDERS.some((name) => own?.get(name)) &&
      sameNodes(profiles.forProperties(pom), profiles.forProperties(parent)) &&
      sameNodes(profiles.ofSettings(pom), profiles.ofSettings(parent));
  }

  /** The profiles of `owner`, as these scopes have them, whose outlines are among `outlined`. */
  counterparts(owner: Pom, outlined: readonly ModelNode[]): ModelNode[] {
    const outlines = owner.outline.list("profiles");
    return this.nodesOf(owner).raw.list("profiles")
      .filter((_, index) => outlined.includes(outlines[index]!));
  }

  /** With just these profiles; a later profile wins. */
  of(pom: Pom, wanted: readonly (ModelNode | undefined)[]): Interpolator {
    const { environment } = this.profiles;
    const fromSettings = this.profiles.ofSettings(pom);
    const { injectProfile, inherit } = environment.release.merger;
    let memo = this.#models;
    let above: ModelNode | undefined;
    for (const owner of pom.lineage.reverse()) {
      const nodes = this.nodesOf(owner);
      const own = nodes.raw.list("profiles").filter((profile) => wanted.includes(profile))
        .sort((a, b) => wanted.lastIndexOf(a) - wanted.lastIndexOf(b));
      const profiles = [...own, ...owner === pom ? fromSettings : []].filter((one) =>
        one.get("properties")
      );
      memo = memo.at([...profiles, owner]);
      above = memo.remember(() => {
        const model = profiles.map((one) => one.only("properties")).reduce(
          injectProfile,
          referableParts(nodes),
        );
        return above ? inherit(model, above) : model;
      });
    }
    return this.#byModel.getOrInsertComputed(
      above!,
      (model) => expressionsOf(model, environment, pom.folder),
    );
  }
}

/** The parts of a POM that a placeholder in a coordinate can refer to. */
function referableParts(pom: PomNodes): ModelNode {
  const parent = pom.raw.get("parent") &&
    branch("parent", COORDINATES.map((name) => pom.parentCoordinate(name)));
  return [parent, ...COORDINATES.map((name) => pom.coordinate(name))].reduce<ModelNode>(
    (model, field) => model.with(field),
    pom.raw.only("packaging", "name", "prerequisites", "properties"),
  );
}
