import { RELEASE_OFFSET } from "../../jvm/class_file/class_file.ts";
import type { Root } from "../../jvm/roots.ts";
import type { GraphNode } from "../../resolve/graph/graph.ts";
import { InputError } from "../../source/input_error.ts";
import { type ClasspathElement, Compiled } from "../bytecode/compiled.ts";
import { nameOf, violationsAt } from "../dependency_trails.ts";
import type { ModuleContext } from "../module_context.ts";
import type { Violations } from "../rule_result.ts";
import { classMatcher } from "./class_patterns.ts";

/** The newest class file version that a dependency may hold, and the classes that are exempt. */
export interface BytecodeLimit {
  readonly major: number;
  readonly minor: number;
  readonly ignoredClasses: readonly string[];
  /** Whether the classes that a multi-release jar has for later Java releases count too. */
  readonly strict: boolean;
}

/** A violation for each dependency whose jar holds a class above the limit. */
export function violationsOfLimit(
  limit: BytecodeLimit,
  nodes: readonly GraphNode[],
  module: ModuleContext,
): Violations {
  const jars = nodes.filter(({ dependency: { systemPath, extension } }) =>
    systemPath ? systemPath.endsWith(".jar") : extension === "jar"
  );
  return new Compiled(module).partly(async (compiled) => {
    const elements = [...await compiled.elementsOf(jars), ...await offClasspath(jars, module)];
    return elements.flatMap(({ root, node }) => {
      const key = `limit ${JSON.stringify(limit)}`;
      const found = module.once(
        `${key} ${root.archive.path}`,
        () => root.memo.value(key, () => firstAbove(limit, root)),
      );
      return !found ? [] : violationsAt(module, [node!], (one) => ({
        message: `${nameOf(one)} holds ${found.entry} for Java ${
          found.major - RELEASE_OFFSET
        }, above Java ${limit.major - RELEASE_OFFSET}`,
        advice: "Use a version of it for an older Java.",
      }));
    });
  });
}

/** The rule also reads published jars that are on no classpath, such as those of sources. */
async function offClasspath(
  jars: readonly GraphNode[],
  module: ModuleContext,
): Promise<Pick<ClasspathElement, "root" | "node">[]> {
  const nodes = jars.filter(({ dependency, descriptor }) =>
    !dependency.artifactType.onClasspath && !descriptor?.module
  );
  const paths = await module.artifacts.filesOf(nodes);
  return paths.map((path, i) => ({ root: module.classesAt(path), node: nodes[i] }));
}

function firstAbove(
  limit: BytecodeLimit,
  root: Root,
): { entry: string; major: number } | undefined {
  const isIgnored = classMatcher(limit.ignoredClasses);
  for (const entry of root.archive.names()) {
    if (!entry.endsWith(".class") || isIgnored(entry)) continue;
    if (!limit.strict && /^META-INF\/versions\/\d+\//.test(entry)) continue;
    const head = root.archive.read(entry, true)!;
    if (head.length < 8) {
      throw new InputError("this class file is cut short", { at: { file: root.pathOf(entry) } });
    }
    // The rule asks for no magic number, and reads signed bytes: a preview's minor version is negative.
    const signed = new Int8Array(head.subarray(0, 8));
    const minor = signed[4]! * 256 + signed[5]!;
    const major = signed[6]! * 256 + signed[7]!;
    if (major > limit.major || (major === limit.major && minor > limit.minor)) {
      return { entry, major };
    }
  }
}
