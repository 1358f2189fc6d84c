import { enforcerWith } from "../support/enforcer_cases.ts";
import { Folder } from "../support/folder.ts";
import { classOf } from "../support/jdk.ts";
import * as x from "../support/poms.ts";
import { zipOf } from "../support/zip.ts";
import { pomEditor } from "./edits.ts";
import { measure } from "./measure.ts";
import { OPTIONS } from "./options.ts";

const times = <T>(count: number, item: (i: number) => T) =>
  Array.from({ length: count }, (_, i) => item(i));

/** Modules in groups of a hundred. The root manages them all, and each depends on a few of its group. */
function modules(count: number): Record<string, string> {
  const pom = (id: string, parent: string, ...body: string[]) =>
    x.project(`${id}:`, x.parent(`${parent}:1`), ...body);
  const rules = x.nest("rules", "<dependencyConvergence/><banDuplicatePomDependencyVersions/>");
  const groups = times(count / 100, (g) => `g${g}`);
  return Object.fromEntries([
    [
      "pom.xml",
      x.project(
        "root:1",
        x.POM_PACKAGING,
        x.modules(...groups),
        x.managed(...times(count, (i) => `m${i}:\${project.version}`)),
        x.plugins(enforcerWith(rules)),
      ),
    ],
    ...groups.map((
      name,
      g,
    ) => [
      `${name}/pom.xml`,
      pom(name, "root", x.POM_PACKAGING, x.modules(...times(100, (i) => `m${100 * g + i}`))),
    ]),
    ...times(count, (i) => {
      const [group, place] = [Math.floor(i / 100), i % 100];
      const needed = place === 0
        ? []
        : [...new Set([0, place >> 1, place >> 3])].map((one) => `m${100 * group + one}:`);
      return [`g${group}/m${i}/pom.xml`, pom(`m${i}`, `g${group}`, x.dependencies(...needed))];
    }),
  ]);
}

/** Jars of 200 classes, each of which extends one of the jar before. */
function jars(count: number): Record<string, Uint8Array> {
  const classesOf = (jar: number) =>
    times(
      200,
      (
        i,
      ) => [
        `p${jar}/C${i}.class`,
        classOf([1, `p${jar}/C${i}`, jar % 10 ? `p${jar - 1}/C${i}` : "java/lang/Object", [], [
          "1 f I",
        ]]),
      ],
    );
  return Object.fromEntries(
    times(count, (jar) => [`lib/${jar}.jar`, zipOf(Object.fromEntries(classesOf(jar)))]),
  );
}

const SERIES = [
  ["modules", modules, [1000, 10_000], [
    "list",
    "xref",
    "set-version 2 --dry-run",
    "affected g0/m0/pom.xml",
    "deps",
    "check",
  ]],
  ["jars", jars, [100, 1000], [
    "check duplicates --classpath lib/*",
    "check links --roots all --classpath lib/*",
  ]],
] as const;

/** Generated projects of two sizes, to show how time and memory grow. */
export async function scaleBench(): Promise<void> {
  for (const [unit, filesFor, sizes, jobs] of SERIES) {
    for (const size of sizes) {
      using folder = new Folder(filesFor(size));
      const edit = unit === "modules" ? await pomEditor(folder.root) : undefined;
      for (const job of jobs) {
        await measure(
          { name: `${size} ${unit}`, folder: folder.root },
          { name: job.replace(/ (--|\d|g0).*/, ""), args: job.split(" "), edit },
          Math.min(OPTIONS.runs, 3),
        );
      }
    }
  }
}
