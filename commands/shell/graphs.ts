import { clearProgress } from "../../lib/host/terminal.ts";
import { mapInTurns } from "../../lib/resolve/in_turns.ts";
import type { Graph } from "../../lib/resolve/graph/graph.ts";
import { Resolver } from "../../lib/resolve/graph/resolver.ts";
import type { Files } from "../../lib/source/files.ts";
import { InputError } from "../../lib/source/input_error.ts";
import { type BuildFlags, openProjects } from "./projects.ts";

export interface OpenGraphs {
  readonly resolver: Resolver;
  readonly graphs: Graph[];
}

export async function openGraphs(
  flags: BuildFlags,
  byDefault: "root" | "modules",
  files?: Files,
): Promise<OpenGraphs> {
  const { build, projects } = await openProjects(flags, byDefault, files);
  const resolver = new Resolver(build);
  return {
    resolver,
    graphs: await mapInTurns(projects, (one) => resolver.graphOf(one)).finally(clearProgress),
  };
}

/** A graph with a POM missing is not Maven's answer, so the run fails, whatever it has printed. */
export function refuseGaps(graphs: readonly Pick<Graph, "gaps">[]): void {
  const [first, ...others] = new Set(graphs.flatMap(({ gaps }) => gaps));
  if (!first) return;
  const more = others.map(({ problem }) => `\nAlso ${problem.replace(/, an? .*/, "")}`).join("");
  throw new InputError(first.problem, { at: first.location, hint: `${first.hint}${more}` });
}
