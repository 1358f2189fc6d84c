import { differencesBetween } from "../../model/differences.ts";
import type { ModelNode } from "../../model/node.ts";
import { sameContent } from "./same_content.ts";

/**
 * The parts of a model that count only through what is made of them, such as the resolved graph,
 * or where a plugin or a filtered file asks for them.
 */
export const INDIRECT_PARTS = [
  "dependencies",
  "dependencyManagement",
  "developers",
  "contributors",
  "mailingLists",
  "issueManagement",
  "ciManagement",
] as const;

function directPartsOf(model: ModelNode): ModelNode {
  return model.without(...INDIRECT_PARTS, "properties", "profiles")
    .update(["build"], (build) => build.without("pluginManagement"));
}

/** The first difference in the parts of an effective model that every build is taken to use. */
export function modelDifference(before: ModelNode, after: ModelNode): string | undefined {
  const old = directPartsOf(before);
  const now = directPartsOf(after);
  if (sameContent(old, now)) return undefined;
  const [first] = differencesBetween(old, now);
  if (!first) return undefined;
  const { kind, left, right } = first;
  const path = first.path.slice(1) || "project";
  if (kind === "order") return `has another order in ${path}`;
  if (!left) return `now has ${path}`;
  if (!right) return `no longer has ${path}`;
  return `has another ${path}${fromTo(left.value, right.value)}`;
}

const MAX_SHOWN = 60;

/** Two values for the end of a reason, unless they would not fit its line. */
export function fromTo(before: string | undefined, after: string | undefined): string {
  const fits = (value = "") => value.length <= MAX_SHOWN && !value.includes("\n");
  if (before === after || !fits(before) || !fits(after)) return "";
  return ` (${before || "none"} -> ${after || "none"})`;
}
