import type { ResolvingSession } from "../resolve/resolving_session.ts";
import { removeElements } from "../xml/edit.ts";
import { childOf, elementsOf, textOf, type XmlElement } from "../xml/nodes.ts";
import { type FixPlan, planPins, type Preview } from "./fixes/pins.ts";
import type { Fix } from "./rule_result.ts";

/** Duplicates go first and pins in a later round, so that no two edits overlap. */
export async function planFixes(
  fixes: readonly Fix[],
  resolving: ResolvingSession,
  preview: Preview,
): Promise<FixPlan> {
  const repeats = [...new Set(fixes.flatMap((fix) => fix.kind === "drop" ? fix.node.origin! : []))];
  const dropped = repeats.filter((repeat) => !mayOverrideAnother(repeat));
  const objections = dropped.length < repeats.length
    ? ["a repeated entry may override one that is written with a property"]
    : [];
  const pins = fixes.filter((fix) => fix.kind === "pin");
  if (dropped.length > 0 || pins.length === 0) {
    const edits = [...Map.groupBy(dropped, ({ source }) => source).values()]
      .flatMap((elements) => removeElements(elements, /<!--\s*Fragment/));
    return { edits, objections };
  }
  const plan = await planPins(pins, resolving, preview);
  return { edits: plan.edits, objections: [...objections, ...plan.objections] };
}

/**
 * Whether an exact repeat of a managed entry could matter. Maven merges repeated `<dependencies>`
 * first of all, but managed entries only once `${…}` is expanded, and then the last one may win.
 */
function mayOverrideAnother(repeat: XmlElement): boolean {
  if (repeat.parent?.parent?.name !== "dependencyManagement") return false;
  const keyOf = (entry: XmlElement) =>
    ["groupId", "artifactId", "type", "classifier"].map((name) => {
      const field = childOf(entry, name);
      return field ? textOf(field) : name === "type" ? "jar" : "";
    });
  const key = keyOf(repeat);
  const mayBeEqual = (part: string, i: number) => part === key[i] || (part + key[i]).includes("${");
  const earlier = elementsOf(repeat.parent).filter(({ start }) => start < repeat.start).map(keyOf);
  const previous = earlier.findLastIndex((other) => other.join() === key.join());
  return earlier.slice(previous + 1).some((other) => other.every(mayBeEqual));
}
