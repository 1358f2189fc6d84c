import type { ClassPath } from "../../jvm/class_path.ts";
import { leaf, type ModelNode } from "../../model/node.ts";
import { isOn, type Parameters } from "../../model/plugin_parameters.ts";
import { InputError } from "../../source/input_error.ts";
import { follow, isWithin } from "../../source/paths.ts";
import { Source } from "../../source/source.ts";
import { rawTextOf } from "../../xml/nodes.ts";
import type { SourceSet } from "../bytecode/compiled.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import { ReactorOutput } from "../bytecode/reactor_output.ts";
import type { Execution } from "../executions.ts";
import type { ModuleContext } from "../module_context.ts";
import {
  flag,
  items,
  located,
  readParameters,
  requiredText,
  text,
} from "../../model/parameter_readers.ts";
import { bundledName, bundledSignatures, NON_PORTABLE, pluginJar } from "./bundled.ts";
import { UseChecker } from "./use_checker.ts";
import { readSignatures, type SignatureContext, Signatures } from "./signatures.ts";

/** The parameters that bring signatures. */
export const SOURCES = [
  "bundledSignatures",
  "signaturesFiles",
  "signaturesArtifacts",
  "signatures",
];

interface Context {
  readonly module: ModuleContext;
  readonly set: SourceSet;
  readonly parameter: Parameters;
  readonly options: BytecodeOptions;
  readonly execution?: Execution;
  readonly classPath: ClassPath;
}

/** Gathers the signatures of the configuration and of the caller. */
export async function useCheckerFor(context: Context): Promise<UseChecker> {
  const { module, parameter, options, execution, classPath } = context;
  const { warn } = module;
  const settings = {
    classPath,
    ignoresMissingClasses: isOn(parameter("ignoreSignaturesOfMissingClasses")),
    failsOnUnresolvable: flag(true)(parameter("failOnUnresolvableSignatures")),
    warn,
  };
  const bundled = [
    ...items(parameter("bundledSignatures")),
    ...isOn(parameter("internalRuntimeForbidden")) ? [leaf("bundled", NON_PORTABLE)] : [],
    ...options.bundled.map((name) => leaf("bundled", name)),
  ];
  const lists = bundled.filter(({ value }) => value !== NON_PORTABLE);
  let signatures = new Signatures();
  if (lists.length > 0) {
    const jar = await pluginJar(module, execution?.plugin);
    const names = lists.map((asked) => {
      const isOwnFlag = options.bundled.includes(asked.value!) || options.releases.length > 0;
      return bundledName(jar, asked, targetOf(context), isOwnFlag ? warn : undefined);
    });
    signatures = bundledSignatures(jar, names, settings);
  }
  const reading: SignatureContext = { ...settings, signatures };
  const files = [
    ...items(parameter("signaturesFiles")).map((node) =>
      fileAt(upToDate(follow(module.folder, node.value), module), node, module)
    ),
    ...await Promise.all(
      parameter("signaturesArtifacts")?.children.map((node) => published(node, module)) ?? [],
    ),
    ...options.forbidden,
  ];
  for (const file of files) readSignatures(file, reading);
  const inline = located(parameter("signatures"));
  if (inline) readInline(inline, reading);
  if (bundled.length + files.length === 0 && !inline) {
    throw new InputError(
      "this execution of forbiddenapis has no signatures, which fails the build",
      {
        at: module.locationOfExecution(execution),
        hint: `Give it one of ${SOURCES.join(", ")}.`,
      },
    );
  }
  return new UseChecker(reading.signatures, classPath, lists.length < bundled.length);
}

function targetOf({ module, set, parameter, options, classPath }: Context): string | undefined {
  const given = (name: string, property: string) =>
    text(parameter(name)) || module.expressions.valueOf(`maven.compiler.${property}`);
  return options.releases[0]?.toString() ||
    (set === "test" &&
      (given("testReleaseVersion", "testRelease") || given("testTargetVersion", "testTarget"))) ||
    given("releaseVersion", "release") || given("targetVersion", "target") ||
    (options.withoutPom && String(classPath.release));
}

function readInline(
  { value, origin, location }: ModelNode & { value: string },
  reading: SignatureContext,
): void {
  const source = new Source(location?.file ?? "<signatures>", value);
  const above = origin ? /^\s*/.exec(rawTextOf(origin))![0].split("\n").length - 1 : 0;
  readSignatures(source, reading, undefined, (offset) => ({
    file: source.path,
    line: (location?.line ?? 1) + above + source.locate(offset).line - 1,
  }));
}

/** A file among a module's classes is the copy of a resource, which may have been edited since. */
function upToDate(path: string, module: ModuleContext): string {
  for (const { project, model } of module.reactor) {
    for (
      const [set, name] of [["main", "outputDirectory"], ["test", "testOutputDirectory"]] as const
    ) {
      if (!isWithin(model.at("build", name)!.value!, path)) continue;
      new ReactorOutput(module, true).classesOf(project, set);
    }
  }
  return path;
}

function fileAt(path: string, reference: ModelNode, { files }: ModuleContext): Source {
  const bytes = files.read(path);
  if (bytes) return new Source(path, bytes);
  throw new InputError(`cannot find the signatures ${path}`, { at: reference.location });
}

const ARTIFACT = {
  groupId: requiredText,
  artifactId: requiredText,
  version: requiredText,
  type: requiredText,
  classifier: text,
  path: text,
};

async function published(reference: ModelNode, module: ModuleContext): Promise<Source> {
  const { path, type, ...artifact } = readParameters(reference, ARTIFACT);
  const model = path && await module.artifacts.reactorModel(artifact);
  if (model) {
    const folders = [
      ...model.list("build", "resources").map((one) => one.text("directory")),
      model.at("build", "outputDirectory")?.value,
    ];
    const paths = folders.map((folder) => follow(folder ?? "", path));
    return fileAt(paths.find(module.files.kind) ?? paths[0]!, reference, module);
  }
  const request = {
    repositories: module.project.repositories,
    reference,
    role: "which holds forbidden signatures",
  };
  const file = await module.artifacts.fileOf({ ...artifact, extension: type }, request);
  const bytes = path && module.classesAt(file).resource(path);
  return bytes
    ? new Source(`${file}!/${path}`, bytes)
    : fileAt(path ? `${file}!/${path}` : file, reference, module);
}
