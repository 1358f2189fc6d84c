// A look-up ends in one of three ways: found, certainly absent, or unknown. "Could not ask" must
// never pass for "not there", so the last two have different types.
import { InputError, type Location } from "../../source/input_error.ts";

/** What one repository says of one file. */
export type Answer<T> =
  | { readonly kind: "found"; readonly value: T }
  | { readonly kind: "absent" }
  | {
    readonly kind: "unknown";
    readonly reason: string;
    /** Set if Maven would not ask either, so that the other repositories' answers are its answer. */
    readonly isSkippedByMaven?: boolean;
  };

export const ABSENT: Answer<never> = { kind: "absent" };

export const OFFLINE: Answer<never> = {
  kind: "unknown",
  reason: "not asked, as pomtools is offline",
  isSkippedByMaven: true,
};

export function found<T>(value: T): Answer<T> {
  return { kind: "found", value };
}

/** Whether the repository may have something that Maven would use and we have not seen. */
export function leavesDoubt(answer: Answer<unknown>): boolean {
  return answer.kind === "unknown" && !answer.isSkippedByMaven;
}

/** A file was not found. Test for `AbsentError` before you take that to mean it does not exist. */
export abstract class NotFoundError extends InputError {
  /** @param answers What each repository said. */
  constructor(
    problem: string,
    details: { at?: Location; hint: string },
    readonly answers: readonly string[],
  ) {
    super(problem, details);
  }
}

/** Every repository was properly asked, and said that it lacks the file. */
export class AbsentError extends NotFoundError {}

/** Some repository gave no answer, so the file may well exist. */
export class UnavailableError extends NotFoundError {}
