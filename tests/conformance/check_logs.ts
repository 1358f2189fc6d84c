// Reads what Maven's checks found, from a log that the extension in java/gates has marked.

/** One execution of a goal that pomtools replaces. */
export interface Execution {
  /** Our name for the goal, such as `dep-mgt`. */
  readonly check: string;
  /** `groupId:artifactId`. */
  readonly module: string;
  /** Maven's message; empty if the execution passed. */
  readonly failure: string;
  /** The execution's log, and then its failure. */
  readonly text: string;
}

export function executionsIn(log: string): Execution[] {
  return [...log.matchAll(/\[CHECK BEGINS\]([^]*?)\[CHECK ENDS\] (.*)/g)].map(([, text, json]) => {
    const { check, module, failure } = JSON.parse(json!);
    return { check, module, failure, text: `${text}\n${failure}` };
  });
}

/** The plugins that the extension has kept from running, as they neither check nor compile. */
export function pluginsLeftOutIn(log: string): string[] {
  return [...log.matchAll(/\[LEFT OUT\] ([^:]+)/g)].map(([, artifactId]) => artifactId!);
}

/** Maven's error, if something other than a check has failed the build. */
export function buildFailureIn(log: string): string | undefined {
  if (log.includes("BUILD SUCCESS")) return undefined;
  const outside = log.replace(/\[CHECK BEGINS\][^]*?\[CHECK ENDS\]/g, "");
  return (/^\[ERROR\] (Failed to execute.*)/m.exec(outside) ?? /^\[ERROR\] (.+)/m.exec(outside))
    ?.[1]?.slice(0, 200) ?? "Maven does not start";
}

/** The log names a rule by its class, which for these rules is not the name of the element. */
const ELEMENTS: Record<string, string> = { EnforceManagedDepsRule: "requireManagedDeps" };

interface LoggedRule {
  readonly rule: string;
  readonly passed: boolean;
  /** Whether its own level keeps it from failing the execution. */
  readonly isWarning: boolean;
  readonly message: string;
}

/** Each rule that an execution of the enforcer tells of. Before 3.2.1, it omits those that pass. */
export function rulesIn({ text }: Execution): LoggedRule[] {
  return [
    ...text.matchAll(
      /Rule \d+: (?:[\w.]+\.)?(\w+)(?:\(.*?\))? (passed|executed|failed|warned)([^]*?)(?=Rule \d+: |$)/g,
    ),
  ].map(([, className, outcome, message]) => ({
    rule: (ELEMENTS[className!] ?? className!).replace(/^./, (first) => first.toLowerCase()),
    passed: outcome === "passed" || outcome === "executed",
    isWarning: outcome === "warned",
    message: message!,
  }));
}

const ID = String.raw`([\w.-]+:[\w.-]+)`;

/** The enforcer's rules that name each artifact at fault, and how they name it. */
export const NAMED_ARTIFACTS: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    banDynamicVersions: String.raw`Dependency ${ID}\S* .*banned dynamic version`,
    bannedDependencies: String.raw`${ID}\S* <--- banned|Found Banned Dependency: ${ID}`,
    dependencyConvergence: `Dependency convergence error for ${ID}`,
    enforceBytecodeVersion: String.raw`Found Banned Dependency: ${ID}|${ID}\S* <--- `,
    requirePluginVersions: String.raw`^\s*${ID}\.\s+The version currently in use`,
    requireReleaseDeps: String.raw`${ID}\S* <--- is not a release|(?:Dependency|snapshot): ${ID}`,
    requireUpperBoundDeps: `Require upper bound dependencies error for ${ID}`,
  }).map(([rule, pattern]) => [rule, new RegExp(pattern, "gm")]),
);

/** `analyze-dep-mgt` names an artifact in one of two ways. */
export const MISMATCHES = new RegExp(String.raw`${ID}\S* was excluded|Dependency: ${ID}`, "g");

export function artifactsIn(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, first, second]) => (first ?? second)!);
}

/** What forbidden-apis' log complains of, each as class, line if it has one, and signature. */
export function forbiddenIn(log: string): string[] {
  const keys: string[] = [];
  let signatures: string[] = [];
  for (const line of log.split("\n")) {
    const signature = /Forbidden [\w /]+: (.*?)(?: \[.*)?$/.exec(line)?.[1];
    const [, className, number] = /^\S+ +in (\S+) \((?:[^:,]*:(\d+)\))?/.exec(line) ?? [];
    if (signature) signatures.push(signature);
    if (!className) continue;
    keys.push(...signatures.map((one) => [className, number, one].filter(Boolean).join(" ")));
    signatures = [];
  }
  return [...new Set(keys)].sort();
}

/** What Animal Sniffer's log complains of, each as its file and the form of `apiKey`. */
export function undefinedIn(log: string): { file: string; line?: number; key: string }[] {
  return [
    ...log.matchAll(/([\w$]+)\.(?:java|class)(?::(\d+)|: Field \S+)?: Undefined reference: (.*)/g),
  ]
    .map(([, file, line, text]) => {
      const names = text!.replace(/\(.*/, "").split(" ").at(-1)!.split(".");
      return {
        file: file!,
        line: Number(line) || undefined,
        key: names.slice(text!.includes(" ") ? -2 : -1).join("."),
      };
    });
}
