import { lostToOtherVersion, rootLabelOf, versionOf } from "../../resolve/graph/graph.ts";
import { escapeText } from "../../xml/escape.ts";
import { type Branch, verboseRemarksOn, type View } from "../graph_view.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

/** What the page's script gets of a node. `state` is 0 if it is used, 1 for a duplicate, 2 if it lost. */
type Row = [
  name: string,
  version: string,
  scope: string,
  remarks: string,
  state: number,
  children: Row[],
];

function rowOf({ node, children }: Branch): Row {
  const { groupId, artifactId, type, classifier } = node.dependency;
  const name = [groupId, artifactId, type === "jar" ? "" : type, classifier].filter(Boolean).join(
    ":",
  );
  const remarks = [...verboseRemarksOn(node), ...node.optional ? ["optional"] : []].join("; ");
  const state = lostToOtherVersion(node) ? 2 : Number(node.winner !== undefined);
  return [name, versionOf(node), node.scope, remarks, state, children.map(rowOf)];
}

/** One page that needs nothing else. Its script draws only the rows that are open. */
export function graphPage(views: readonly View[], missing: readonly string[] = []): string {
  const modules = views.map(({ graph, children }) => [rootLabelOf(graph), children.map(rowOf)]);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Dependencies of ${escapeText(rootLabelOf(views[0]!.graph))}</title>
<style>${STYLE}</style>
<header>
  <select id="module" aria-label="Module"></select>
  <input id="search" type="search" placeholder="Search artifacts (press /)" aria-label="Search artifacts">
  <label><input id="conflicts" type="checkbox"> Conflicts only</label>
  <label><input id="duplicates" type="checkbox"> Show duplicates</label>
  <button id="expand">Expand all</button>
  <button id="collapse">Collapse all</button>
  <p id="summary" role="status"></p>${missingPart(missing)}
</header>
<main><ul id="tree"></ul></main>
<aside id="details">Select an artifact to see every path to it.</aside>
<script id="data" type="application/json">${
    JSON.stringify(modules).replaceAll("<", "\\u003c")
  }</script>
<script>${SCRIPT}</script>
</html>`;
}

/** A list that starts closed, as hundreds of lines would crowd out the tree. */
function missingPart(missing: readonly string[]): string {
  if (missing.length === 0) return "";
  const [first, ...others] = missing.map(escapeText);
  const alert = `<span role="alert">Incomplete: ${first}</span>`;
  if (others.length === 0) return `\n  <p id="missing">${alert}</p>`;
  const items = others.map((text) => `\n    <li>${text}</li>`).join("");
  return `\n  <details id="missing"><summary>${alert} (and ${others.length} more)</summary><ul>${items}\n  </ul></details>`;
}
