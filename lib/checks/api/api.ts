import { basename } from "node:path";
import { ClassPath } from "../../jvm/class_path.ts";
import { dotted, memberName, slashed, typedMemberName } from "../../jvm/names.ts";
import { anyPattern, TREE_FIELDS } from "../../match/artifact_pattern.ts";
import { wildcard } from "../../match/wildcard.ts";
import { isOn, type Parameters } from "../../model/plugin_parameters.ts";
import { inScope } from "../../resolve/graph/dependency.ts";
import type { GraphNode } from "../../resolve/graph/graph.ts";
import { InputError } from "../../source/input_error.ts";
import { Compiled } from "../bytecode/compiled.ts";
import { executionsOrDefault } from "../bytecode/executions.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import type { Check } from "../checks.ts";
import type { Execution } from "../executions.ts";
import { flag, texts, warnOfUnknown } from "../../model/parameter_readers.ts";
import {
  type RuleExecution,
  type RuleResult,
  runRule,
  skipped,
  type Violation,
} from "../rule_result.ts";
import { givenPlatforms, type Platform, publishedPlatform } from "./platforms.ts";
import { ApiScanner } from "./scan.ts";

const PLUGIN = "org.codehaus.mojo:animal-sniffer-maven-plugin";
const ANNOTATIONS = [
  "org.codehaus.mojo.animal_sniffer.IgnoreJRERequirement",
  "org.jvnet.animal_sniffer.IgnoreJRERequirement",
];
const PARAMETERS = [
  "signature",
  "skip",
  "failOnError",
  "checkTestClasses",
  "ignores",
  "annotations",
  "ignoreDependencies",
  "includeDependencies",
  "excludeDependencies",
];

/**
 * The module's classes may use only what its platforms have. Platforms that the caller gives
 * replace the POM's.
 */
const api: Check = (module, { named, bytecode }) => {
  if (module.model.text("packaging") === "pom") return Promise.resolve([]);
  const compiled = new Compiled(module, bytecode.withoutPom);
  const given = givenPlatforms(bytecode, module);
  const executions = executionsOrDefault(module, PLUGIN, "check", named || given.length > 0);
  return Promise.all(
    executions.slice(0, given.length > 0 ? 1 : undefined).flatMap((execution) => {
      const parameter = module.parameters(execution?.configuration);
      const signature = given.length > 0
        ? undefined
        : parameter("signature", "animal.sniffer.signature");
      const configured = signature && publishedPlatform(signature, module);
      return (configured ? [configured] : given).map((platform) =>
        run(compiled, platform, bytecode, parameter, execution)
      );
    }),
  );
};

export default api;

async function run(
  compiled: Compiled,
  platform: Platform,
  options: BytecodeOptions,
  parameter: Parameters,
  execution?: Execution,
): Promise<RuleResult> {
  const { module } = compiled;
  if (compiled.withoutPom?.classes.length === 0) {
    throw new InputError("check api needs --classes PATH");
  }
  const property = (name: string) => parameter(name, `animal.sniffer.${name}`);
  const ruleExecution: RuleExecution = {
    check: "api",
    rule: platform.rule,
    module: module.id,
    severity: flag(true)(property("failOnError")) ? "error" : "warning",
    at: module.locationOfExecution(execution),
  };
  if (isOn(property("skip"))) return skipped(ruleExecution);
  warnOfUnknown(execution?.configuration, PARAMETERS, module.warn);
  return await runRule(ruleExecution, () => {
    const withTests = isOn(property("checkTestClasses"));
    return violationsOfPlatform(compiled, platform, parameter, { ...options, withTests });
  });
}

interface ScanOptions extends Pick<BytecodeOptions, "excludedJars" | "ignored" | "annotations"> {
  readonly withTests: boolean;
  /** The phase in which the classes are read. */
  readonly phase?: string;
}

/** What a module's classes use and the platform lacks. The plugin and its enforcer rule share this. */
export async function violationsOfPlatform(
  compiled: Compiled,
  platform: Platform,
  parameter: Parameters,
  options: ScanOptions,
): Promise<Violation[]> {
  const { withTests, phase } = options;
  const own = [...compiled.own("main", phase), ...withTests ? compiled.own("test", phase) : []];
  if (own.length === 0 && !compiled.withoutPom) return [];
  const isTrusted = dependencyFilter(parameter);
  const jars = options.excludedJars.map((pattern) => wildcard(pattern.replace(/\.jar$/, "")));
  const libraries =
    (await compiled.libraries((node) =>
      inScope(node.scope, withTests ? "test" : "compile") && isTrusted(node)
    ))
      .filter(({ root }) => !jars.some((jar) => jar.test(basename(root.archive.path, ".jar"))));
  const ignored = [...texts([])(parameter("ignores")), ...options.ignored].map((one) =>
    wildcard(slashed(one))
  );
  const annotations = [...texts(ANNOTATIONS)(parameter("annotations")), ...options.annotations];
  const release = platform.release ?? 8;
  const scanner = new ApiScanner(
    await platform.load(),
    new ClassPath([...own, ...libraries].map(({ root }) => root), release),
    (name) => ignored.some((pattern) => pattern.test(name)),
    annotations.map(slashed),
  );
  // A class for a later Java, in META-INF/versions, does not run on this platform.
  const files = own.flatMap(({ root }) =>
    root.classNames(release).sort().map((name) => root.classAt(root.entryOf(name, release)!)!)
  );
  return files.flatMap((file) =>
    scanner.scan(file).map(({ missing, member, line }): Violation => ({
      subject: typeof missing === "string" ? dotted(missing) : memberName(missing),
      message: `${dotted(file.name)}${member ? `#${member.name}` : ""} uses ${
        typeof missing === "string" ? dotted(missing) : typedMemberName(missing)
      }, which ${platform.name} lacks`,
      at: compiled.locationIn(file, line),
      className: dotted(file.name),
      advice: compiled.withoutPom &&
          !/^javax?\//.test(typeof missing === "string" ? missing : missing.owner)
        ? "If it belongs to a library, add that to --classpath."
        : annotations[0] &&
          `Do without it, or guard its use and mark that with @${
            annotations[0].replace(/.*\./, "")
          }.`,
    }))
  );
}

/** Whether a dependency's classes count as being there. */
function dependencyFilter(parameter: Parameters): (node: GraphNode) => boolean {
  const matcherOf = (name: string) => {
    const node = parameter(name);
    return node && anyPattern(texts([])(node), TREE_FIELDS, node.location);
  };
  const included = matcherOf("includeDependencies");
  const excluded = matcherOf("excludeDependencies");
  const trusts = flag(true)(parameter("ignoreDependencies"));
  return ({ dependency }) => trusts && (included?.(dependency) ?? true) && !excluded?.(dependency);
}
