import { sourcePathOf } from "../../jvm/class_file/attributes.ts";
import { Code } from "../../jvm/class_file/code.ts";
import type { FaultKind } from "../../jvm/linking/faults.ts";
import type { Break, CallSite } from "../../jvm/linking/walk.ts";
import { dotted, memberName, packageOf, typedMemberName } from "../../jvm/names.ts";
import type { ClasspathElement, Compiled } from "../bytecode/compiled.ts";
import { dependencyTrailOf } from "../dependency_trails.ts";
import type { RuleHelp } from "../rule_help.ts";
import type { Violation } from "../rule_result.ts";

function help(what: string, error: string, finding: string): RuleHelp {
  return {
    what,
    why: `The code compiles, but throws \`${error}\` when it gets there. Mostly Maven has chosen ` +
      "another version of a library than the one that the caller was compiled against.",
    configuration: "pomtools check links",
    finding,
  };
}

const CHANGED = "IncompatibleClassChangeError";
const FOR_MAIN = "for app.Main#main (Main.java:2) in com.acme:app";
const FOR_CLASS = "for app.A (A.java) in com.acme:app";

/** The rules of `links`, one for each way in which a link fails. */
export const FAULT_HELP: Readonly<Record<FaultKind, RuleHelp>> = {
  "missing-class": help(
    "Every class that the code uses is on the run-time classpath. Without missinglink in the " +
      "POM, a class of a library's own optional or provided dependencies is only a warning.",
    "NoClassDefFoundError",
    `lib.L is not on the classpath, ${FOR_MAIN}`,
  ),
  "missing-supertype": help(
    "The superclass and the interfaces of every class that is loaded are on the classpath.",
    "NoClassDefFoundError",
    `lib.L is not on the classpath, ${FOR_CLASS}`,
  ),
  "missing-method": help(
    "Every method that is called exists, with the same parameters and result.",
    "NoSuchMethodError",
    `void lib.L#m(int) does not exist, though void lib.L#m(long) does, ${FOR_MAIN}`,
  ),
  "missing-field": help(
    "Every field that is read or assigned exists, with the same type.",
    "NoSuchFieldError",
    `int lib.L#f does not exist, ${FOR_MAIN}`,
  ),
  "static-mismatch": help(
    "A member that is used as static is static, and one that is used on an instance is not.",
    CHANGED,
    `void lib.L#m() is static, but is used on an instance, ${FOR_MAIN}`,
  ),
  "interface-mismatch": help(
    "A type that is used as a class is still a class, and an interface still an interface.",
    CHANGED,
    `lib.L is an interface, but is extended as a class, ${FOR_CLASS}`,
  ),
  "inaccessible": help(
    "Every class and member that is used is visible to its caller.",
    "IllegalAccessError",
    `void lib.L#m() is private, ${FOR_MAIN}`,
  ),
  "final-supertype": help(
    "No class extends a class that is final, or that is sealed against it.",
    CHANGED,
    `lib.L is final, but is extended, ${FOR_CLASS}`,
  ),
  "final-override": help(
    "No class overrides a final method.",
    CHANGED,
    `void lib.L#m() is final, but is overridden, ${FOR_CLASS}`,
  ),
  "abstract-method": help(
    "Every abstract method that is called is implemented by the classes that are instantiated.",
    "AbstractMethodError",
    `void app.A#m() is not implemented by app.A, ${FOR_MAIN}`,
  ),
  "conflicting-defaults": help(
    "No class inherits a default method that is called from two unrelated interfaces.",
    CHANGED,
    `void lib.One#m() has two defaults in app.A, ${FOR_MAIN}`,
  ),
  "abstract-class": help(
    "No abstract class or interface is instantiated.",
    "InstantiationError",
    `lib.L is abstract, but is instantiated, ${FOR_MAIN}`,
  ),
  "unloadable": help(
    "Every class that is reached can be loaded: it is not for a newer Java, and does not extend " +
      "itself.",
    "LinkageError",
    "lib.L needs Java 99, for lib.L in com.acme:lib:2",
  ),
};

/** What makes a violation one of the warnings that the report shows together. */
export const OPTIONAL_USE = {
  severity: "warning",
  cause: "libraries use classes of their optional or provided dependencies",
  advice: "These classes belong to dependencies that a library leaves to its user. " +
    "Add such a dependency only if you use that feature. --format json lists each use.",
} as const;

function lineOf({ file, method, position }: CallSite): number | undefined {
  return method && Code.of(file, method)?.lineAt(position ?? 0);
}

function describe(site: CallSite): string {
  const source = [sourcePathOf(site.file)?.replace(/.*\//, ""), lineOf(site)].filter(Boolean).join(
    ":",
  );
  return `${dotted(site.file.name)}${site.method ? `#${site.method.name}` : ""}${
    source && ` (${source})`
  }`;
}

/** @param same All the breaks with the cause of `first`. */
export function violationOf(
  first: Break,
  same: readonly Break[],
  callerOf: (one: Break) => ClasspathElement,
  isOwn: boolean,
  compiled: Compiled,
): Violation {
  const { fault: { kind, target, member, problem }, site } = first;
  const caller = callerOf(first);
  const where = (one: Break) => `${describe(one.site)} in ${callerOf(one).label}`;
  const isMissing = kind === "missing-class" || kind === "missing-supertype";
  return {
    rule: same.some(({ fault }) => fault.kind === "missing-supertype") ? "missing-supertype" : kind,
    subject: member ? memberName(member) : dotted(target),
    message: `${member ? typedMemberName(member) : dotted(target)} ${problem}, for ${where(first)}`,
    at: isOwn || compiled.withoutPom
      ? compiled.locationIn(site.file, lineOf(site))
      : compiled.locationOf(caller),
    // One absent library shows as many classes, whose packages mostly start alike.
    cause: isMissing && !isOwn
      ? `${caller.label} needs ${dotted(packageOf(target)).split(".", 2).join(".")}`
      : undefined,
    className: dotted(site.file.name),
    uses: [...new Set([first, ...same].map(where))],
    paths: caller.node && [dependencyTrailOf(compiled.module, caller.node)],
    advice: isMissing
      ? "Add the dependency that has it. If that code never runs, put the finding in a baseline."
      : `Use versions that fit each other${isOwn ? ", or compile again" : ""}.`,
  };
}
