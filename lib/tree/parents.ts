import { namesArtifact } from "../model/pom_files.ts";
import { InputError } from "../source/input_error.ts";
import type { Pom } from "./pom.ts";

export function refuseParentCycle(pom: Pom, parent: Pom): void {
  const { lineage } = parent;
  if (!lineage.includes(pom)) return;
  const cycle = [pom, ...lineage.slice(0, lineage.indexOf(pom) + 1)].map(({ path }) => path);
  throw new InputError(`parents form a cycle: ${cycle.join(" -> ")}`, {
    at: pom.outline.get("parent")?.location,
    hint: "Remove or correct one of these <parent> elements.",
  });
}

/** Finds by coordinates the parents that are in the reactor but not where `relativePath` says. */
export function linkParentsByCoordinates(
  poms: readonly Pom[],
  byArtifactId: ReadonlyMap<string | undefined, readonly Pom[]>,
  onLink: () => void,
): void {
  for (const pom of poms) {
    const reference = pom.outline.get("parent");
    if (!reference || pom.parent) continue;
    const candidates = byArtifactId.get(reference.text("artifactId") ?? "")
      ?.filter((candidate) => namesArtifact(reference, candidate.outline)) ?? [];
    const exact = candidates.find((candidate) =>
      candidate.outlined.coordinate("version")?.value === reference.text("version")
    );
    // A project may well inherit from an older release of one of its own modules.
    const parent = exact ?? candidates.find((candidate) => !candidate.lineage.includes(pom));
    if (!parent) continue;
    refuseParentCycle(pom, parent);
    pom.link({ parent });
    onLink();
  }
}
