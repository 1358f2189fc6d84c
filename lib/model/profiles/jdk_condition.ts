/** A `<jdk>` condition: a prefix, `!` and a prefix, or a range that compares three numbers. */
export function jdkMatches(condition: string, version: string): boolean {
  if (condition.startsWith("!")) return !version.startsWith(condition.slice(1));
  if (!/^[[(]/.test(condition)) return version.startsWith(condition);

  // Maven reads only the first two bounds, even of a range with several intervals
  // (JdkVersionProfileActivator#isInRange).
  const [lower = "", upper = ""] = condition.split(",").filter((bound) =>
    /^[[(]|[\])]$/.test(bound)
  );
  const actual = version.replace(/[^\d._-]/g, "").split(/[._-]/).filter((part) => part !== "");
  const fromLower = order(actual, lower.replace(/^[[(]/, ""));
  if (fromLower === 0) return lower.startsWith("[");
  if (fromLower !== undefined && !(fromLower > 0)) return false;
  const fromUpper = order(actual, upper.replace(/^[[(]|[\])]$/, ""));
  return fromUpper === undefined || fromUpper < 0 || (fromUpper === 0 && /^\[|\]$/.test(upper));
}

/**
 * Compares with a bound. Undefined if there is no bound; NaN, which matches nothing, for a bad one.
 */
function order(actual: readonly string[], bound: string): number | undefined {
  if (bound.trim() === "") return undefined;
  const limit = bound.trim().split(".");
  for (let i = 0; i < 3; i++) {
    const difference = Number(actual[i] ?? 0) - Number(limit[i] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Maven 3.9 needs Java 8. */
const RUNS_MAVEN = /^(1\.8\.0_\d+|(9|[1-9]\d+)(\.\d+)*)$/;
const LAST_RELEASE = 99;

/**
 * One Java version for each way in which some conditions can turn out, the newest first.
 *
 * @param start What is known of the version, such as `17` or `1.8`.
 */
export function distinctJdks(conditions: readonly string[], start?: string): string[] {
  const releases = Array.from({ length: LAST_RELEASE - 8 }, (_, i) => `${LAST_RELEASE - i}`);
  const bounds = conditions.flatMap((condition) => condition.match(/\d[\d._]*/g) ?? []);
  const versions = [
    ...releases.flatMap((release) => [`${release}.0.999`, release]),
    ...bounds.flatMap((bound) => {
      const [major = 0, minor = 0, patch = 0] = bound.split(/[._]/).map(Number);
      return [bound, `${major}.${minor}.${patch}`, `${major}.${minor}.${patch + 1}`];
    }),
    "1.8.0_999",
    "1.8.0_0",
  ].filter((version) =>
    RUNS_MAVEN.test(version) && (start === undefined || `${version}.`.startsWith(`${start}.`))
  );
  const byOutcome = Map.groupBy(
    versions.length > 0 ? versions : [start!],
    (version) => conditions.map((condition) => jdkMatches(condition, version)).join(),
  );
  return [...byOutcome.values()].map(([first]) => first!);
}
