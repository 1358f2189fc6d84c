import type { InputError } from "../source/input_error.ts";
import type { Interpolator } from "./interpolator.ts";
import type { BoundGoal } from "./lifecycle/bind.ts";
import type { ModelNode } from "./node.ts";
import type { PomFile } from "./pom_files.ts";
import type { Repository } from "./repository.ts";
import type { Question } from "./stored/facts.ts";

/** One POM of a lineage, which is a POM and its parents. */
export interface ModelData {
  readonly file: PomFile;
  /** Whether it is the project itself, or a parent that `relativePath` led to. */
  readonly onDisk: boolean;
  /** Its active profiles. */
  readonly profiles: readonly ModelNode[];
}

/** An effective model, with what it was made from. */
export interface ModelBuildingResult {
  readonly model: ModelNode;
  /** The POM, then its parents. */
  readonly lineage: readonly ModelData[];
  /** What `${…}` means in this model. */
  readonly expressions: Interpolator;
  /** The `<dependency>` of each BOM that it imports, which the finished model no longer shows. */
  readonly imports: readonly ModelNode[];
  /** Where its dependencies are looked for. */
  readonly repositories: readonly Repository[];
}

/** What the dependents of a published POM need of it. The model may lack the other sections. */
export type ModelSummary = Pick<ModelBuildingResult, "model" | "repositories">;

/** The model of a dependency or a BOM, with what it takes to keep it for later runs. */
export interface PublishedModel extends ModelBuildingResult {
  /** The model with its imports still in it. */
  readonly interpolated: ModelNode;
  /** What its build asked besides POMs, apart from the conditions of profiles. */
  readonly asked: ReadonlySet<Question>;
}

/** A project's effective model, as Maven has it when the build starts. */
export interface Project extends ModelBuildingResult {
  readonly file: PomFile;
  /** The goals that its packaging binds, or why they are not known. */
  readonly bound: readonly BoundGoal[] | InputError;
}
