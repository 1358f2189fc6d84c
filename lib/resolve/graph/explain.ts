import { expansionOf } from "../../tree/versioning/expansion.ts";
import type { ModelBuildingResult } from "../../model/builder.ts";
import { coordinatesOf, formatCoordinates } from "../../model/coordinates.ts";
import { splitPlaceholders } from "../../model/interpolator.ts";
import { leaf, ModelNode } from "../../model/node.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import type { Location } from "../../source/input_error.ts";
import { pathOfElement } from "../../xml/deferred.ts";
import { textOf } from "../../xml/nodes.ts";
import { type Graph, type GraphNode, lostToOtherVersion, pathTo, versionOf } from "./graph.ts";
import type { ResolvingSession } from "../resolving_session.ts";

/** One link of the chain that gives a version. */
export interface Link {
  readonly text: string;
  readonly at?: Location;
}

export interface Explanation {
  readonly node: GraphNode;
  readonly reason: string;
  /** From the element that has the version, through properties and BOM imports. */
  readonly chain: readonly Link[];
  /** The nearest place in the reactor at which to change it, and how. */
  readonly edit: Link;
}

/** Why an artifact has its version in a graph. */
export async function explain(
  node: GraphNode,
  { project }: Graph,
  { session }: ResolvingSession,
): Promise<Explanation> {
  const isInReactor = (at?: Location) =>
    session.tree().poms.some(({ path }) => path === at?.file) ||
    /maven\.config$/.test(at?.file ?? "");
  const lastInReactor = (links: readonly Link[]) => links.findLast(({ at }) => isInReactor(at));

  // The version comes from the model that manages it, or else from the POM of the node's parent.
  const version = node.managed.version ?? node.declared.node.get("version")!;
  const parentPom = (node.managed.version ? node.managed.by : node.parent)?.descriptor;
  const models = parentPom && !parentPom.project ? session.dependencyModels : session.models;
  const declarer = await parentPom?.rebuild?.() ?? project;
  const imported = models === session.models ? version : importedVersion(version, declarer);
  const imports = imported ? models.boms.importsLeadingTo(imported, declarer) : [];
  const importers = [declarer, ...await Promise.all(imports.map(({ bom }) => bom.rebuild()))];
  const owner = importers.at(-1)!;

  const versionLinks = linksFrom(version, owner, "version");
  const importLinks = imports.map(({ reference }, i) =>
    linksFrom(
      reference.get("version") ?? reference,
      importers[i]!,
      `import of ${formatCoordinates(coordinatesOf(reference))}, version`,
    )
  );

  const nearestEdit = (): Link => {
    const own = lastInReactor(versionLinks);
    if (own) return { text: "change this", at: own.at };

    const property = splitPlaceholders(version.origin ? textOf(version.origin) : "")[1];
    if (owner === project && property) {
      const at = project.file.raw.get("properties")?.location ?? project.model.location;
      return { text: `override the parent's property ${property} here`, at };
    }

    const manage = `manage ${node.dependency.id}`;
    // The import of a module is no place to change anything: its version must stay the module's.
    const published = imports.findIndex(({ bom }) => !bom.isOnDisk);
    const bom = lastInReactor(importLinks[published] ?? []);
    if (bom) {
      return { text: `change this BOM's version, or ${manage} beside its import`, at: bom.at };
    }

    const management = project.model.get("dependencyManagement")?.location;
    const at = isInReactor(management) ? management : project.model.location;
    const external = pathTo(node).find(({ descriptor }) => !descriptor?.module) ?? node;
    if (!parentPom || external === node) return { text: `${manage} here`, at };
    return {
      text: `${manage} here, or change the version of ${external.dependency.artifactId}`,
      at,
    };
  };
  const chain = [...versionLinks, ...importLinks.toReversed().flat()];
  return { node, reason: reasonFor(node), chain, edit: nearestEdit() };
}

/**
 * The `<version>` that a published POM has from a BOM, as its rebuilt model has it. A descriptor
 * from the cache has only a copy.
 */
function importedVersion(
  { origin, value }: ModelNode,
  { model, lineage }: ModelBuildingResult,
): ModelNode | undefined {
  const path = origin && pathOfElement(origin);
  if (lineage.some(({ file }) => pathOfElement(file.raw.origin!) === path)) return undefined;
  return model.list(...MANAGED_DEPENDENCIES).map((entry) => entry.get("version")).find((one) =>
    one?.origin && one.value === value && one.origin.start === origin?.start &&
    pathOfElement(one.origin) === path
  );
}

/** An element's text as written, then the definition of each placeholder in it. */
function linksFrom(node: ModelNode, { expressions }: ModelBuildingResult, what: string): Link[] {
  const written = leaf(
    node.name,
    node.origin ? textOf(node.origin) : node.value ?? "",
    node.origin,
  );
  const below = (expansion: ReturnType<typeof expansionOf>): Link[] =>
    [...expansion.parts].flatMap(([name, part]) => {
      const { slot } = part;
      const at = slot instanceof ModelNode
        ? slot.location
        : slot?.written?.source.locate(slot.written.start);
      return [{ text: `${name} is ${part.text}`, at }, ...below(part)];
    });
  return [
    { text: `${what} ${written.value}`, at: written.location },
    ...below(expansionOf(written, expressions)),
  ];
}

function reasonFor(node: GraphNode): string {
  const rivals = node.losers.filter(lostToOtherVersion);
  const ranged = [node, ...node.losers].find(({ range }) => range);
  const manager = node.managed.by;
  if (manager) {
    return `the dependencyManagement of ${manager.dependency.id}:${versionOf(manager)} sets it`;
  }
  if (node.managed.version) return "the project's dependencyManagement sets it";
  if (node.range) {
    return `it is the highest version in ${node.range}${
      rivals.length > 0 || node.losers.some(({ range }) => range) ? " that every range allows" : ""
    }`;
  }
  if (!node.parent) return "the project depends on it directly";
  if (rivals.length === 0) return "every path asks for it";
  const depth = pathTo(node).length;
  const nearest = Math.min(...rivals.map((rival) => pathTo(rival).length));
  const others = [...new Set(rivals.map(versionOf))].join(", ");
  if (ranged && nearest <= depth) return `it is the nearest version that ${ranged.range} allows`;
  return nearest > depth
    ? `its path is shorter than that of ${others}`
    : `its path is as short as that of ${others}, and comes first`;
}
