import { join } from "node:path";
import { FORBIDDEN_APIS, SNIFFER_VERSION } from "../conformance/bytecode_tools.ts";
import { mvn, outputOf } from "../conformance/maven.ts";
import { DUPLICATE_FINDER } from "../support/duplicate_cases.ts";
import * as x from "../support/poms.ts";
import { SAME_CHECKS } from "./comparisons.ts";
import { addPlugin, classEditor } from "./edits.ts";
import { addEnforcer, ENFORCE } from "./enforcer_bench.ts";
import type { Project } from "./job.ts";
import { measure } from "./measure.ts";
import { OFFLINE_FLAGS } from "./options.ts";

/** Each check's plugin, set to warn so that Maven goes on to the next. */
const PLUGINS = {
  duplicates: [DUPLICATE_FINDER, x.tags({ failBuildInCaseOfConflict: "false" })],
  links: [
    `com.spotify:missinglink-maven-plugin:${Deno.env.get("MISSINGLINK") ?? "0.2.11"}`,
    x.tags({ failOnConflicts: "false" }),
  ],
  forbidden: [
    FORBIDDEN_APIS,
    x.tags({ failOnViolation: "false" }) +
    x.nest("bundledSignatures", x.nest("item", "jdk-unsafe"), x.nest("item", "jdk-deprecated")),
  ],
  api: [
    `org.codehaus.mojo:animal-sniffer-maven-plugin:${SNIFFER_VERSION}`,
    x.tags({ failOnError: "false" }) +
    x.nest("signature", x.coordinates("org.codehaus.mojo.signature:java18:1.0")),
  ],
};

/**
 * Adds the four plugins to a project and compiles it. Maven then runs only their goals: each by
 * itself, and all in one run with the enforcer's, against the whole `check`.
 */
export async function bytecodeBench(project: Project): Promise<void> {
  const { folder } = project;
  for (const [plugin, configuration] of Object.values(PLUGINS)) {
    addPlugin(join(folder, "pom.xml"), x.plugin(plugin!, x.nest("configuration", configuration!)));
  }
  outputOf(mvn(folder, "test-compile", ...OFFLINE_FLAGS));
  const edit = await classEditor(folder);
  const measureCheck = (args: string[], goals: string[]) =>
    measure(project, {
      name: args.join(" "),
      args,
      edit,
      creates: /duplicate-finder-result\.xml$/,
      maven: { args: goals, ...SAME_CHECKS },
    });
  for (const [check, [plugin]] of Object.entries(PLUGINS)) {
    await measureCheck(["check", check], [`${plugin}:check`]);
  }
  addEnforcer(folder);
  const goals = Object.values(PLUGINS).map(([plugin]) => `${plugin}:check`);
  await measureCheck(["check"], [...ENFORCE, ...goals]);
}
