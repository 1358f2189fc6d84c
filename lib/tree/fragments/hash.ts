import { trimLikeJava, type XmlNode } from "../../xml/nodes.ts";

/** xmlfrag's hash of some content, which layout and comments do not affect. */
export function fragmentHash(nodes: readonly XmlNode[]): string {
  // Asked for here, since importing it would slow the start of every script that imports mod.ts.
  const { createHash } = process.getBuiltinModule("node:crypto");
  const hex = createHash("sha1").update(significantText(nodes), "utf8").digest("hex");
  // xmlfrag prints the low nibble of each byte first.
  return hex.replace(/(.)(.)/g, "$2$1");
}

function significantText(nodes: readonly XmlNode[]): string {
  return nodes.map((node) => {
    if (node.kind === "text" || node.kind === "cdata") return trimLikeJava(node.text);
    if (node.kind !== "element") return "";
    const attributes = Object.keys(node.attributes).sort()
      .map((name) => trimLikeJava(`${name}=${node.attributes[name]}`));
    return node.name + attributes.join("") + significantText(node.children);
  }).join("");
}
