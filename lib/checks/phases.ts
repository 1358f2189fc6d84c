import type { MavenRelease } from "../model/releases/release.ts";
import { InputError } from "../source/input_error.ts";
import { suggest } from "../source/suggest.ts";

/** The phases that `mvn PHASE` goes through, or the phases of every lifecycle if none is named. */
export function phasesUpTo(last: string | undefined, release: MavenRelease): readonly string[] {
  const lifecycles = Object.values(release.lifecycles);
  if (last === undefined) return lifecycles.flat();
  const lifecycle = lifecycles.find((phases) => phases.includes(last));
  if (lifecycle) return lifecycle.slice(0, lifecycle.indexOf(last) + 1);
  throw new InputError(`there is no phase "${last}"`, {
    hint: suggest(last, lifecycles.flat()) ?? "Name one phase, such as validate or verify.",
  });
}
