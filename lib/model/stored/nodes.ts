import { type DeferredDocument, DeferredElement, pathOfElement } from "../../xml/deferred.ts";
import { ModelNode } from "../node.ts";

/** A node and all below it, as JSON. Attributes are left out: no dependency or repository has any. */
export interface PackedNode {
  readonly paths: readonly string[];
  /**
   * Four cells for each node, depth first: its name, its value or else the number of its children,
   * and its origin as an index in `paths` and an offset.
   */
  readonly cells: readonly (string | number)[];
}

/** These names are packed as their index. */
const COMMON_NAMES = [
  "dependency",
  "groupId",
  "artifactId",
  "version",
  "scope",
  "type",
  "classifier",
  "exclusions",
  "exclusion",
  "dependencies",
];
const NO_ORIGIN = -1;

export function pack(root: ModelNode): PackedNode {
  const paths = new Map<string, number>();
  const cells: (string | number)[] = [];
  const add = ({ name, value, children, origin }: ModelNode) => {
    const common = COMMON_NAMES.indexOf(name);
    const file = origin ? paths.getOrInsert(pathOfElement(origin), paths.size) : NO_ORIGIN;
    cells.push(common < 0 ? name : common, value ?? children.length, file, origin?.start ?? 0);
    children.forEach(add);
  };
  add(root);
  return { paths: [...paths.keys()], cells };
}

/** No POM is read until a location is asked for. */
export function unpack(
  { paths, cells }: PackedNode,
  files: { documentAt(path: string): DeferredDocument },
): ModelNode {
  const documents = paths.map((path) => files.documentAt(path));
  let position = 0;
  const next = (): ModelNode => {
    const cell = cells[position++]!;
    const name = typeof cell === "string" ? cell : COMMON_NAMES[cell]!;
    const content = cells[position++]!;
    const file = cells[position++] as number;
    const start = cells[position++] as number;
    const origin = file === NO_ORIGIN ? undefined : new DeferredElement(documents[file]!, start);
    if (typeof content === "string") {
      return new ModelNode(name, content, undefined, undefined, origin);
    }
    const children = new Array<ModelNode>(content);
    for (let i = 0; i < content; i++) children[i] = next();
    return new ModelNode(name, undefined, children, undefined, origin);
  };
  return next();
}
