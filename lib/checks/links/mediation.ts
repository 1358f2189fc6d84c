import { type ClassFile, memberKey } from "../../jvm/class_file/class_file.ts";
import { Op } from "../../jvm/class_file/code.ts";
import { Tag } from "../../jvm/class_file/constant_pool.ts";
import { ClassPath } from "../../jvm/class_path.ts";
import type { Fault } from "../../jvm/linking/faults.ts";
import { Linker } from "../../jvm/linking/linker.ts";
import type { Break } from "../../jvm/linking/walk.ts";
import { dotted, memberName, packageOf } from "../../jvm/names.ts";
import type { Root } from "../../jvm/roots.ts";
import { type GraphNode, pathTo, versionOf, winnersIn } from "../../resolve/graph/graph.ts";
import { compareVersions } from "../../version/compare.ts";
import { isRange } from "../../version/range.ts";
import type { ClasspathElement, Compiled } from "../bytecode/compiled.ts";
import { artifactOfNode, dependencyTrailOf, nameOf } from "../dependency_trails.ts";
import type { Violation } from "../rule_result.ts";

type Remedy = Pick<Violation, "advice"> & Partial<Pick<Violation, "at" | "paths">>;

/** Looks for another copy or version of an artifact, with which a broken link would hold. */
export class LinkAdviser {
  readonly #costs = new Map<Root, Break[]>();
  readonly #testJars = new Map<GraphNode, Promise<ClasspathElement | undefined>>();

  constructor(
    readonly compiled: Compiled,
    readonly elements: readonly ClasspathElement[],
    readonly linker: Linker,
    readonly newBreaksWith: (linker: Linker) => Break[],
  ) {}

  async for(broken: Break, caller: ClasspathElement | undefined): Promise<Remedy | undefined> {
    const { target } = broken.fault;
    const { classPath } = this.linker;
    const holders = this.elements.filter(({ root }) => root.entryOf(target, classPath.release));
    const hidden = holders.slice(1).find((one) => this.#holdsWith(one, holders[0]!, broken));
    if (hidden) {
      return {
        advice: `It links with the copy in ${hidden.label}, which ${
          holders[0]!.label
        } hides. Drop one of them.`,
      };
    }

    const suspects = new Set([
      ...holders.slice(0, 1),
      ...this.elements.filter(({ root }) =>
        broken.fault.holder && root === classPath.find(broken.fault.holder)?.root
      ),
      ...this.elements.filter((one) =>
        droppedVersions(one.node).length > 0 && holders.length === 0 &&
        (one.root.packages().has(packageOf(target)) || caller?.node === undefined ||
          droppedVersions(one.node).some(({ parent }) => parent === caller?.node))
      ),
      // The calling jar may be the outdated jar, if the jar that it calls has changed its API.
      ...caller ? [caller] : [],
    ]);
    let costly: Remedy | undefined;
    let unchecked: Remedy | undefined;
    for (const winner of suspects) {
      for (
        const loser of droppedVersions(winner.node).sort((a, b) =>
          Number(b.parent === caller?.node) - Number(a.parent === caller?.node)
        )
      ) {
        const other = await this.#jarOf(loser);
        if (other && this.#holdsWith(other, winner, broken)) {
          const [cost] = this.#costs.getOrInsertComputed(
            other.root,
            () => this.newBreaksWith(this.#linkerWith(other, winner)),
          );
          const remedy = await this.#advise(winner.node!, loser, true, cost);
          if (!cost) return remedy;
          costly ??= remedy;
        }
        const isLikely = winner !== caller && winner.root.packages().has(packageOf(target));
        if (!other && isLikely) unchecked ??= await this.#advise(winner.node!, loser, false);
      }
    }
    return costly ?? unchecked;
  }

  #jarOf(loser: GraphNode): Promise<ClasspathElement | undefined> {
    const dependency = { ...loser.dependency, version: loser.declared.version };
    return this.compiled.ifAvailable({ ...loser, dependency, descriptor: undefined });
  }

  /** Advice for a missing class that a dependency of scope test has. */
  async forTestScope({ fault }: Break): Promise<Remedy | undefined> {
    const { module, withoutPom } = this.compiled;
    if (withoutPom || this.linker.classPath.find(fault.target)) return undefined;
    const tests = winnersIn(await module.graph()).filter(({ scope }) => scope === "test");
    for (const node of tests) {
      const jar = await this.#testJars.getOrInsertComputed(
        node,
        () => this.compiled.ifAvailable(node),
      );
      if (!jar?.root.archive.has(`${fault.target}.class`)) continue;
      const asker = node.losers.find(({ scope }) => scope !== "test");
      const setsScope = node.parent === undefined || node.managed.scope !== undefined;
      return {
        at: module.locationOf(
          node.managed.scope,
          ...pathTo(node).map(({ declared }) => declared.node).reverse(),
        ),
        paths: [node, ...asker ? [asker] : []].map((one) => dependencyTrailOf(module, one)),
        advice: `${nameOf(node)} has it, but its scope is test${
          asker?.parent
            ? `, which overrides the ${asker.scope} that ${nameOf(asker.parent)} asks for`
            : ""
        }. ${setsScope ? "Change that scope to" : "Declare it with the scope"} runtime or compile.`,
      };
    }
  }

  #linkerWith(other: ClasspathElement, replaced: ClasspathElement): Linker {
    const { roots, release, jdk } = this.linker.classPath;
    const swapped = roots.map((root) => root === replaced.root ? other.root : root);
    return new Linker(new ClassPath(swapped, release, jdk), this.linker.newest);
  }

  /** Whether the link holds with one element in the place of another. */
  #holdsWith(other: ClasspathElement, replaced: ClasspathElement, { fault, site }: Break): boolean {
    const linker = this.#linkerWith(other, replaced);
    const { classPath } = linker;
    const from = classPath.find(site.file.name)?.file;
    if (!from) return false;
    if (!site.method) return !linker.loadingFaults(from).some((one) => one.target === fault.target);
    // Another build of the caller has no such link if it does not name the class or member at all.
    if (from !== site.file) return !mentions(from, fault);
    if (linker.classFault(from, fault.target)) return false;
    const { member, op, holder } = fault;
    if (!member) return fault.kind !== "abstract-class";
    const resolved = linker.resolve(from, op ?? Op.invokeVirtual, member);
    if (!resolved || "kind" in resolved) return false;
    const receiver = op === undefined && holder ? classPath.find(holder)?.file : undefined;
    return op !== undefined ||
      (receiver !== undefined &&
        linker.hierarchy.select(receiver, memberKey(member), resolved).length === 1);
  }

  async #advise(
    winner: GraphNode,
    loser: GraphNode,
    isProven: boolean,
    cost?: Break,
  ): Promise<Remedy> {
    const { module } = this.compiled;
    const { edit } = await module.artifacts.explain(winner, await module.graph());
    const { version } = loser.declared;
    const asker = loser.parent ? nameOf(loser.parent) : module.id;
    const proof = isProven ? "which links" : "whose jar is not available to try";
    return {
      at: edit.at,
      paths: [...new Set([winner, loser])].map((node) => dependencyTrailOf(module, node)),
      advice:
        `Maven chose ${artifactOfNode(winner)} ${
          versionOf(winner)
        }, but ${asker} asks for ${version}, ${proof}. ` +
        (cost
          ? `Yet with ${version}, ${dotted(cost.site.file.name)} would lose ${
            cost.fault.member ? memberName(cost.fault.member) : dotted(cost.fault.target)
          }. Look for a version that fits both, or update ${asker}.`
          : `Use ${version}: ${edit.text}.`),
    };
  }
}

/**
 * The nodes with other versions of an artifact, which lost version mediation or were overridden by
 * `dependencyManagement`. The highest version comes first.
 */
function droppedVersions(winner: GraphNode | undefined): GraphNode[] {
  return (winner ? [winner, ...winner.losers] : [])
    .filter(({ declared }) =>
      declared.version !== winner!.dependency.version && !isRange(declared.version)
    )
    .sort((a, b) => compareVersions(b.declared.version, a.declared.version));
}

function mentions({ pool }: ClassFile, { target, member }: Fault): boolean {
  return [...pool.offsets.keys()].some((index) => {
    const tag = pool.tag(index);
    if (!member) return tag === Tag.class && pool.name(index) === target;
    if (tag < Tag.field || tag > Tag.interfaceMethod) return false;
    const one = pool.member(index);
    return one.owner === target && memberKey(one) === memberKey(member);
  });
}
