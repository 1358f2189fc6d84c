/** A place in a file. Lines and columns count from 1. */
export interface Location {
  /** The path. */
  readonly file: string;
  /** Absent if the whole file is meant. */
  readonly line?: number;
  /** In UTF-16 units. */
  readonly column?: number;
}

/** `file:line:column`, as far as they are known. */
export function formatLocation({ file, line, column }: Location): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** Bad input or usage, as opposed to a bug in pomtools. The message starts with the location. */
export class InputError extends Error {
  /** Always `InputError`. */
  override readonly name: string = "InputError";
  /** What is wrong, without the location. */
  readonly problem: string;
  /** Where it is wrong, if a file is at fault. */
  readonly location?: Location;
  /** What the user can do about it. */
  readonly hint?: string;

  /** Describes a problem, with its place and remedy where they are known. */
  constructor(problem: string, details: { at?: Location; hint?: string; cause?: unknown } = {}) {
    super(details.at ? `${formatLocation(details.at)}: ${problem}` : problem, {
      cause: details.cause,
    });
    this.problem = problem;
    this.location = details.at;
    this.hint = details.hint;
  }
}

/** A problem that did not stop the job. */
export interface Warning {
  /** One sentence for people. */
  readonly message: string;
  /** Where the problem is. */
  readonly at?: Location;
}

/** A warning that many modules may give, each with a location of its own. */
export interface TopicWarning {
  readonly topic: string;
  readonly warning: Warning;
}

export function firstOfEachTopic(warnings: readonly TopicWarning[]): Warning[] {
  return [...Map.groupBy(warnings, ({ topic }) => topic).values()].map(([first]) => first!.warning);
}
