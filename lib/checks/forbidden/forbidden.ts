import { ClassPath } from "../../jvm/class_path.ts";
import { dotted } from "../../jvm/names.ts";
import { pathSelector } from "../../match/path_selector.ts";
import { isOn, type Parameters } from "../../model/plugin_parameters.ts";
import { inScope } from "../../resolve/graph/dependency.ts";
import { follow } from "../../source/paths.ts";
import { type ClasspathElement, Compiled, type SourceSet } from "../bytecode/compiled.ts";
import { executionsOrDefault } from "../bytecode/executions.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import type { Check } from "../checks.ts";
import type { Execution } from "../executions.ts";
import { flag, isSet, text, texts, warnOfUnknown } from "../../model/parameter_readers.ts";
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
const PARAMETERS = [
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
  // These two concern only a JVM.
  "failOnUnsupportedJava",
  "disableClassloadingCache",
];

/** The module's classes may not use what forbidden-apis' signatures name. */
const forbidden: Check = (module, { named, bytecode }) => {
  if (module.model.text("packaging") === "pom") return Promise.resolve([]);
  const compiled = new Compiled(module, bytecode.withoutPom);
  const isGiven = bytecode.forbidden.length + bytecode.bundled.length > 0;
  const hasSignatures = (one?: Execution) => SOURCES.some((name) => one?.configuration?.get(name));
  const main = executionsOrDefault(module, PLUGIN, "check", named || isGiven);
  const test = executionsOrDefault(module, PLUGIN, "testCheck", false).filter((one) =>
    one?.isBound
  );
  return Promise.all([
    ...main.filter((one) =>
      one?.isBound || isGiven || (hasSignatures(one) && (named || test.length === 0))
    )
      .map((one) => run(compiled, "main", bytecode, one)),
    ...test.map((one) => run(compiled, "test", bytecode, one)),
  ]);
};

export default forbidden;

async function run(
  compiled: Compiled,
  set: SourceSet,
  options: BytecodeOptions,
  execution?: Execution,
): Promise<RuleResult> {
  const { module } = compiled;
  const parameter = module.parameters(execution?.configuration);
  const fails = flag(true)(parameter("failOnViolation", "forbiddenapis.failOnViolation"));
  const ruleExecution: RuleExecution = {
    check: "forbidden",
    rule: set,
    module: module.id,
    severity: fails ? "error" : "warning",
    at: module.locationOfExecution(execution),
  };
  if (isOn(parameter("skip", "forbiddenapis.skip"))) return skipped(ruleExecution);
  warnOfUnknown(execution?.configuration, PARAMETERS, module.warn);
  return await runRule(ruleExecution, async () => {
    const folder = text(parameter("classesDirectory"));
    const checked = folder
      ? [folderOf(follow(module.folder, folder), compiled)]
      : compiled.own(set);
    const selector = pathSelector({
      includes: texts([])(parameter("includes")),
      excludes: texts([])(parameter("excludes")),
      at: ruleExecution.at,
    });
    const files = checked.flatMap(({ root }) =>
      root.classEntries().filter(selector.matches).sort().map((entry) => root.classAt(entry)!)
    );
    if (files.length === 0) return [];

    const { jdk } = compiled;
    const libraries = await compiled.libraries(({ scope }) =>
      inScope(scope, set === "main" ? "compile" : "test")
    );
    const elements = [...checked, ...set === "test" ? compiled.own("main") : [], ...libraries];
    const classPath = new ClassPath(elements.map(({ root }) => root), jdk.release, jdk);
    const checker = await useCheckerFor({ module, set, parameter, options, execution, classPath });
    const globs = [
      OWN_ANNOTATION,
      ...options.annotations,
      ...texts([])(parameter("suppressAnnotations")),
    ].map(classGlob);
    const isWarning = listedIn(parameter, "signaturesWithSeverityWarn");
    const isSuppressed = listedIn(parameter, "signaturesWithSeveritySuppress");
    const missing = new Set<string>();
    return files.flatMap((file) =>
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
