import { javaRegex } from "../../lib/match/java_regex.ts";
import { InputError } from "../../mod.ts";

/**
 * A pattern, some texts, and Java's answers: "invalid", or a letter for each text. `m` is a match,
 * `f` a match of a part, `-` neither, and `?` means that the JDKs differ or throw.
 */
export type PatternRow = [pattern: string, texts: string[], answers: string];

export type Agreement = "agrees" | "rejects too" | "refuses" | "refuses a text" | "misreads";

/** How the translation of one pattern compares with Java, by `matches` and by `find`. */
export function agreementOn([pattern, texts, answers]: PatternRow): Agreement {
  const whole = unlessRefused(() => javaRegex(pattern));
  if (answers === "invalid") return whole ? "misreads" : "rejects too";
  if (!whole) return "refuses";
  const part = javaRegex(pattern, undefined, { find: true });
  const results = texts.flatMap((text, i) => {
    const answer = answers[i]!;
    const matches = unlessRefused(() => whole.test(text));
    const finds = unlessRefused(() => part.test(text));
    // The JDKs may differ in only one of the two, and then the other has an answer.
    if (answer === "?") return [matches === undefined || finds === undefined ? undefined : false];
    return [
      matches === undefined ? undefined : matches === (answer === "m"),
      finds === undefined ? undefined : finds === (answer !== "-"),
    ];
  });
  if (results.includes(false)) return "misreads";
  return results.includes(undefined) ? "refuses a text" : "agrees";
}

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
