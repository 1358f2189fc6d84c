import type { ModelNode } from "../model/node.ts";
import { distinctJdks, jdkMatches } from "../model/profiles/jdk_condition.ts";
import { UnknownJdkError } from "../model/profiles/unknown_jdk.ts";
import { InputError } from "../source/input_error.ts";
import { errorsIn, orError } from "../source/input_errors.ts";
import type { OpenWorkspace, Result } from "./workspace.ts";

/** Enough for a parent POM that has a profile for each release of Java. */
const MAX_TRIALS = 40;

/**
 * Runs a job that only reads. If the project's own profiles need a JDK and there is none, it runs
 * the job once for each Java version that those profiles tell apart. An answer that is the same for
 * all of them needs no JDK.
 *
 * @param answerIn The part of the job's value that must be the same, for `JSON.stringify`.
 */
export async function onEveryJdk<T>(
  workspace: OpenWorkspace,
  job: (workspace: OpenWorkspace) => Promise<Result<T>>,
  answerIn: (value: T) => unknown = (value) => value,
): Promise<Result<T>> {
  const usual = await orError(job(workspace));
  if (!(usual instanceof InputError)) return usual;
  if (!errorsIn(usual).some((error) => error instanceof UnknownJdkError)) throw usual;

  const { environment, warn } = workspace.session;
  const conditions = new Map<string, ModelNode>();
  const trial = async (version: string) => {
    const outcome = await orError(
      job(workspace.host.reopen({ trialJdk: { version, conditions } })),
    );
    const answer = outcome instanceof InputError
      ? outcome.message
      : [await answerIn(outcome.value), outcome.missing.map(({ message }) => message)];
    return { version, outcome, answer: JSON.stringify(answer) };
  };
  const differences = (a: string, b: string) =>
    [...conditions].filter(([text]) => jdkMatches(text, a) !== jdkMatches(text, b));
  // Each trial may meet more conditions, as in a module that only its JDK brings.
  const trials = [await trial(distinctJdks([], environment.javaRelease)[0]!)];
  const untried = () =>
    distinctJdks([...conditions.keys()], environment.javaRelease)
      .find((next) => trials.every(({ version }) => differences(version, next).length > 0));
  for (let version = untried(); version !== undefined; version = untried()) {
    if (trials.length === MAX_TRIALS) throw usual;
    const last = trials.at(-1)!;
    trials.push(await trial(version));
    if (trials.at(-1)!.answer === last.answer) continue;
    const [, condition] = differences(last.version, version)[0]!;
    throw new UnknownJdkError("this profile", condition, environment);
  }
  const { outcome } = trials[0]!;
  if (outcome instanceof InputError) throw outcome;
  outcome.warnings.forEach(warn);
  return workspace.result(outcome.value, outcome.missing);
}
