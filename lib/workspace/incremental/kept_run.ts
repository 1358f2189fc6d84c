import type { Warning } from "../../source/input_error.ts";

/** A module's result as the cache keeps it. */
export interface StoredResult {
  /** Anything that comes back the same from JSON. */
  readonly data?: unknown;
  /** Texts of which many modules may have the same. The cache keeps each once. */
  readonly texts?: readonly string[];
}

/** One module of a kept run. A number stands for the POM at that index of the reactor's POMs. */
export interface KeptModule<Text = string> {
  readonly pom: number;
  readonly artifactId: string;
  /** As `effectOnBuildOf` gives it. */
  readonly effectOnBuild: string;
  /** The POMs of its own model. */
  readonly lineage: readonly number[];
  /** The other POMs whose every edit may change the result. */
  readonly usedPoms: readonly number[];
  /** The modules that matter only by their descriptors. `any` is for a graph with detours. */
  readonly usedDescriptors: readonly number[] | "any";
  readonly warnings: readonly Warning[];
  /** Absent if the result must be worked out in every run. */
  readonly result?: { readonly data?: unknown; readonly texts: readonly Text[] };
}

/** What one run of a job leaves for the next. */
export interface KeptRun<Text = string> {
  /** As `shapeOf` gives it. */
  readonly shape: string;
  /** The stamp of each POM of the reactor, or null if it had none. */
  readonly stamps: readonly (string | null)[];
  /** The POMs that any module may depend on. */
  readonly shared: readonly number[];
  /** The modules that every partial run builds, as the session takes something from them. */
  readonly alwaysBuilt: readonly number[];
  /** The ids of the repositories that POMs came from. */
  readonly origins: readonly string[];
  /** Those that building the models raised. */
  readonly warnings: readonly Warning[];
  /** What `descriptorOf` gave for each module that is another's dependency. */
  readonly descriptors: readonly (readonly [pom: number, texts: readonly Text[]])[];
  /** In Maven's order. */
  readonly modules: readonly KeptModule<Text>[];
  /** All else that went into the results. Only `RunInputs` can read it. */
  readonly inputs: unknown;
}

export type PackedRun = KeptRun<number> & { readonly texts: readonly string[] };

export function packed(run: KeptRun): PackedRun {
  const indexes = new Map<string, number>();
  const withIndexes = mapTexts(run, (text) => indexes.getOrInsert(text, indexes.size));
  return { ...withIndexes, texts: [...indexes.keys()] };
}

export function unpacked({ texts, ...run }: PackedRun): KeptRun {
  return mapTexts(run, (index) => texts[index]!);
}

function mapTexts<From, To>(run: KeptRun<From>, change: (text: From) => To): KeptRun<To> {
  return {
    ...run,
    descriptors: run.descriptors.map(([pom, texts]) => [pom, texts.map(change)]),
    modules: run.modules.map(({ result, ...module }) => ({
      ...module,
      result: result && { data: result.data, texts: result.texts.map(change) },
    })),
  };
}

/**
 * Whether a module's result must be worked out again.
 *
 * @param edited The POMs that have changed.
 * @param redescribed The modules whose descriptors have changed.
 */
export function isStale(
  { result, lineage, usedPoms, usedDescriptors }: KeptModule,
  edited: ReadonlySet<number>,
  redescribed: ReadonlySet<number>,
): boolean {
  if (!result || [...lineage, ...usedPoms].some((pom) => edited.has(pom))) return true;
  return usedDescriptors === "any"
    ? redescribed.size > 0
    : usedDescriptors.some((pom) => redescribed.has(pom));
}
