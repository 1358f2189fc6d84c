import { type Difference, differencesBetween, matters } from "../../lib/model/differences.ts";
import type { ModelNode } from "../../lib/model/node.ts";
import { readNode } from "../../lib/model/read.ts";
import { PROJECT } from "../../lib/model/schema.ts";
import { mentionsParent } from "../../lib/publish/collapse/pin_parent.ts";
import { elementsOf, textOf, type XmlElement } from "../../lib/xml/nodes.ts";

const YEAR = new Date().getUTCFullYear();
/** Today's date and the time after it, on which two runs cannot agree. */
const NOW = new RegExp(
  `${YEAR}[-/.]?(\\d\\d|[A-Z][a-z]{2})[-/.]?\\d\\d[-T _.]?[\\d:.]{4,}|${YEAR % 100}\\d{13}`,
  "g",
);

export function realDifferences(ours: ModelNode, theirs: ModelNode): Difference[] {
  return differencesBetween(timeless(ours), timeless(theirs));
}

/**
 * How two printed `<project>`s differ. Their values are also compared as plain XML, so that an
 * element which pomtools' reader skips is missed on neither side.
 */
export function printedDifference(ours: XmlElement, theirs: XmlElement): string | undefined {
  const asModels = describe(realDifferences(readNode(ours, PROJECT), readNode(theirs, PROJECT)));
  if (asModels) return asModels;
  const [our, their] = [new Set(valuesIn(ours)), new Set(valuesIn(theirs))];
  const [onlyOurs = "nothing"] = our.difference(their);
  const [onlyTheirs = "nothing"] = their.difference(our);
  if (onlyOurs === onlyTheirs) return undefined;
  return `as XML\n    ours   ${onlyOurs.slice(0, 200)}\n    theirs ${onlyTheirs.slice(0, 200)}`;
}

/** Each text and attribute with its path, apart from those that name the schema. */
function valuesIn(element: XmlElement, parent = ""): string[] {
  const path = `${parent}/${element.name}`;
  const children = elementsOf(element);
  const text = children.length === 0 ? textOf(element).trim() : "";
  return [
    ...Object.entries(element.attributes).filter(([name]) => !/^(xmlns|xsi:|xml:)/.test(name))
      .map(([name, value]) => `${path}/@${name}=${mask(value)}`),
    ...text ? [`${path}=${mask(text)}`] : [],
    ...children.flatMap((child) => valuesIn(child, path)),
  ];
}

export const mask = (text: string) => text.replace(NOW, (time) => time.replace(/\d/g, "0"));

function timeless(node: ModelNode): ModelNode {
  const attributes = node.attributes &&
    Object.fromEntries(Object.entries(node.attributes).map(([name, text]) => [name, mask(text)]));
  return node.copy({ attributes, value: node.value && mask(node.value) }).mapChildren(timeless);
}

export function describe(differences: readonly Difference[]): string | undefined {
  const [first] = differences;
  const side = (node?: ModelNode) =>
    !node ? "nothing" : JSON.stringify(
      node.value ?? node.attributes ??
        node.children.map((one) => one.text("artifactId") ?? one.text("id") ?? one.name),
    ).slice(0, 200);
  return first &&
    `${differences.length} differences, the first of ${first.kind} at ${first.path}\n    ours   ${
      side(first.left)
    }\n    theirs ${side(first.right)}`;
}

/** For a collapsed model against its original. A pinned `${project.parent.…}` is the parent's going. */
export function changesMeaning(difference: Difference): boolean {
  return matters(difference) && !mentionsParent(difference.right);
}
