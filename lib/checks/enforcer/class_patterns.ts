import { slashed } from "../../jvm/names.ts";
import { javaRegex } from "../../match/java_regex.ts";

/**
 * Tells whether a jar's entry matches any of the class patterns, which may have dots or slashes.
 */
export function classMatcher(patterns: readonly string[]): (entry: string) => boolean {
  // The rules make a regular expression of each pattern, and leave `+` unescaped (`asRegex`).
  const expressions = patterns.map((pattern) => {
    const escaped = slashed(pattern).replace(/[$()[\\\]^{|}]/g, "\\$&");
    return javaRegex(`${escaped.replaceAll("?", ".").replace(/\*+/g, ".*")}(\\.class)?`);
  });
  return (entry) => expressions.some((one) => one.test(entry));
}
