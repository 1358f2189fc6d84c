import type { Pom } from "./pom.ts";

/** Why a module is affected. Where there are several reasons, this is the most direct one. */
export interface AffectedReason {
  /** A phrase that follows the module's name, such as "depends on com.acme:core". */
  readonly message: string;
  /** The changed file or folder, if the module is affected directly. */
  readonly file?: string;
  /** Or `groupId:artifactId` of the affected or removed module that brought this module in. */
  readonly module?: string;
}

/** Affected POMs, each with its reason. A parent that no POM lists may be among them. */
export type Reasons = Map<Pom, AffectedReason>;
