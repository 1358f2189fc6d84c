import { ClassPath } from "../../jvm/class_path.ts";
import { dotted } from "../../jvm/names.ts";
import { rootOfClasses } from "../../jvm/roots.ts";
import { pathSelector } from "../../match/path_selector.ts";
import { isOn, type Parameters } from "../../model/plugin_parameters.ts";
import { inScope } from "../../resolve/graph/dependency.ts";
import { follow } from "../../source/paths.ts";
import { type ClasspathElement, Compiled, type SourceSet } from "../bytecode/compiled.ts";
import { executionsOrDefault, otherGoals } from "../bytecode/executions.ts";
import { mayBeOfJdk, olderJdk, releaseOf } from "../bytecode/older_jdk.ts";
import { type KnownParameters, pluginReleaseOf } from "../bytecode/plugin_release.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import type { Check } from "../checks.ts";
import type { Execution } from "../executions.ts";
import { flag, isSet, text, texts } from "../../model/parameter_readers.ts";
import type { RuleHelps } from "../rule_help.ts";
import {
  NotRun,
  type RuleExecution,
  type RuleResult,
  runRule,
  skipped,
  type Violation,
} from "../rule_result.ts";
import { FORBIDDEN_APIS } from "./bundled.ts";
import type { Forbidden } from "./use_checker.ts";
import { forbiddenUsesIn } from "./scan.ts";
import { classGlob, Signatures } from "./signatures.ts";
import { SOURCES, useCheckerFor } from "./sources.ts";

const PLUGIN = `${FORBIDDEN_APIS.groupId}:${FORBIDDEN_APIS.artifactId}`;
const OWN_ANNOTATION = "de.thetaphi.forbiddenapis.SuppressForbidden";
const PARAMETERS: KnownParameters = {
  names: [
    ...SOURCES,
    "skip",
    "failOnViolation",
    "failOnMissingClasses",
    "failOnUnresolvableSignatures",
    "ignoreSignaturesOfMissingClasses",
    "signaturesWithSeverityWarn",
    "signaturesWithSeveritySuppress",
    "suppressAnnotations",
    "includes",
    "excludes",
    "classesDirectory",
    "targetVersion",
    "releaseVersion",
    "testTargetVersion",
    "testReleaseVersion",
    "internalRuntimeForbidden",
    // These two concern only a JVM.
    "failOnUnsupportedJava",
    "disableClassloadingCache",
  ],
  since: {
    failOnViolation: "2.0",
    signaturesArtifacts: "2.0",
    ignoreSignaturesOfMissingClasses: "3.0",
    releaseVersion: "3.1",
    testReleaseVersion: "3.1",
    signaturesWithSeverityWarn: "3.9",
    signaturesWithSeveritySuppress: "3.9",
  },
  until: { internalRuntimeForbidden: "3.0" },
};

const example = (goal: string) =>
  `<plugin>
  <groupId>de.thetaphi</groupId>
  <artifactId>forbiddenapis</artifactId>
  <version>3.10</version>
  <executions><execution><goals><goal>${goal}</goal></goals></execution></executions>
  <configuration>
    <signatures>java.lang.System#out @ Use a logger.</signatures>
  </configuration>
</plugin>`;
const USES_OUT = "demo.Uses#plain uses the forbidden field java.lang.System#out";

export const HELP: RuleHelps = {
  "main": {
    what: "The module's classes use no class, method or field that the signatures name.",
    why: "Some APIs compile and pass the tests, and then depend on the machine's locale, charset " +
      "or time zone, or go around the project's logging.",
    configuration: example("check"),
    finding: USES_OUT,
  },
  "test": {
    what: "The module's test classes use no class, method or field that the signatures name.",
    why: "A test that depends on the machine's locale or charset fails on another machine.",
    configuration: example("testCheck"),
    finding: USES_OUT,
  },
  "missing-class": {
    what: "Every class that is needed to check a use is on the classpath.",
    why: "A missing class may inherit a forbidden member, so its uses cannot be checked.",
    configuration: example("check"),
    finding:
      "demo.Child needs lib.Base, which is not on the classpath, so its uses cannot be checked",
  },
};

/** The module's classes may not use what forbidden-apis' signatures name. */
const forbidden: Check = async (module, { named, bytecode }) => {
  if (module.model.text("packaging") === "pom") return [];
  const compiled = new Compiled(module, bytecode.withoutPom);
  const isGiven = bytecode.forbidden.length + bytecode.bundled.length > 0;
  const hasSignatures = (one?: Execution) => SOURCES.some((name) => one?.configuration?.get(name));
  const main = executionsOrDefault(module, PLUGIN, "check", named || isGiven);
  const test = executionsOrDefault(module, PLUGIN, "testCheck", false).filter((one) =>
    one?.isBound
  );
  const results = await Promise.all([
    ...main.filter((one) =>
      one?.isBound || isGiven || (hasSignatures(one) && (named || test.length === 0))
    )
      .map((one) => run(compiled, "main", bytecode, one)),
    ...test.map((one) => run(compiled, "test", bytecode, one)),
  ]);
  return [...results, ...otherGoals(module, "forbidden", PLUGIN, ["check", "testCheck"])];
};

export default forbidden;

async function run(
  compiled: Compiled,
  set: SourceSet,
  options: BytecodeOptions,
  execution?: Execution,
): Promise<RuleResult> {
  const { module } = compiled;
  const { parameter } = pluginReleaseOf(module, execution, PARAMETERS);
  const fails = flag(true)(parameter("failOnViolation", "forbiddenapis.failOnViolation"));
  const ruleExecution: RuleExecution = {
    check: "forbidden",
    rule: set,
    module: module.id,
    severity: fails ? "error" : "warning",
    at: module.locationOfExecution(execution),
  };
  if (isOn(parameter("skip", "forbiddenapis.skip"))) return skipped(ruleExecution);
  return await runRule(ruleExecution, async () => {
    const folder = text(parameter("classesDirectory"));
    // Another folder is mostly made of the module's classes, so these must be up to date too.
    const own = compiled.own(set);
    const checked = folder ? [folderOf(follow(module.folder, folder), compiled)] : own;
    const selector = pathSelector({
      includes: texts([])(parameter("includes")),
      excludes: texts([])(parameter("excludes")),
      at: ruleExecution.at,
    });
    const classes = checked.flatMap(({ root }) =>
      [...root.archive.names()].filter((entry) =>
        entry.endsWith(".class") && selector.matches(entry)
      )
        .sort().map((entry) => ({ entry, file: root.classAt(entry)! }))
    );
    if (classes.length === 0) return [];

    const files = classes.map(({ file }) => file);
    const isVersioned = (entry: string) => /^META-INF\/|module-info\.class$/.test(entry);
    const release = releaseOf(classes.flatMap(({ entry, file }) => isVersioned(entry) ? [] : file));
    const jdk = compiled.jdkFor(releaseOf(files));
    const libraries = await compiled.libraries(({ scope }) =>
      inScope(scope, set === "main" ? "compile" : "test")
    );
    const elements = [...checked, ...set === "test" ? compiled.own("main") : [], ...libraries];
    // forbiddenapis finds each class that it checks by its name, also below META-INF/versions.
    const roots = [...elements.map(({ root }) => root), rootOfClasses(files)];
    const classPath = new ClassPath(roots, jdk.release, jdk);
    const checker = await useCheckerFor({ module, set, parameter, options, execution, classPath });
    const globs = [
      OWN_ANNOTATION,
      ...options.annotations,
      ...texts([])(parameter("suppressAnnotations")),
    ].map(classGlob);
    const isWarning = listedIn(parameter, "signaturesWithSeverityWarn");
    const isSuppressed = listedIn(parameter, "signaturesWithSeveritySuppress");
    const missing = new Set<string>();
    const violations = files.flatMap((file) =>
      forbiddenUsesIn(file, checker, (name) => globs.some((glob) => glob.test(name))).flatMap(
        ({ forbidden: use, member, line }): Violation[] => {
          const { kind, signature: subject, message } = use;
          const where = `${dotted(file.name)}${member ? `#${member.name}` : ""}`;
          const common = {
            subject,
            at: compiled.locationIn(file, line),
            className: dotted(file.name),
          };
          if (kind !== "missing-class") {
            return isSuppressed(use) ? [] : [{
              ...common,
              message: `${where} uses the forbidden ${kind} ${subject}`,
              advice: message,
              severity: isWarning(use) ? "warning" : undefined,
            }];
          }
          if (missing.has(subject)) return [];
          missing.add(subject);
          return [{
            ...common,
            rule: "missing-class",
            message:
              `${where} needs ${subject}, which is not on the classpath, so its uses cannot be checked`,
            advice: compiled.withoutPom
              ? "Add it to --classpath."
              : "Add its dependency, or turn <failOnMissingClasses> off.",
            severity: flag(true)(parameter("failOnMissingClasses")) ? "error" : "warning",
          }];
        },
      )
    );
    const certain = violations.filter(({ rule, subject }) =>
      !(rule === "missing-class" && mayBeOfJdk(subject) && jdk.release < releaseOf(files))
    );
    if (jdk.release < release || certain.length < violations.length) {
      throw olderJdk(jdk, releaseOf(files), certain);
    }
    return violations;
  }, ["missing-class"]);
}

function folderOf(path: string, { module }: Compiled): ClasspathElement {
  if (!module.files.kind(path)) throw new NotRun("its classesDirectory has not been made");
  return { root: module.classesAt(path), label: module.id };
}

function listedIn(parameter: Parameters, name: string): (use: Forbidden) => boolean {
  const signatures = new Signatures();
  for (const { value, location } of parameter(name)?.children.filter(isSet) ?? []) {
    signatures.add(value, undefined, location);
  }
  return ({ owner, member }) =>
    (member ? signatures.ofMember(owner, member) : signatures.ofClass(owner)) !== undefined;
}
