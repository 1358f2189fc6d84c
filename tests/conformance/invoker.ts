import { join } from "node:path";
import { exists } from "./maven.ts";

/**
 * The flags of each run of some goals that a project's invoker.properties asks for; undefined if
 * it has no such file.
 */
export function invokerRuns(
  project: string,
  goal: RegExp,
): string[][] | undefined {
  if (!exists(join(project, "invoker.properties"))) return undefined;
  const properties = [...propertiesIn(project, "invoker.properties")];
  const wordsOf = (key: string) =>
    properties.filter(([name]) => name.replace(/\.\d+$/, "") === `invoker.${key}`)
      .map(([, value]) => value.split(/\s+/));
  const shared = [
    ...wordsOf("mavenOpts").flat(),
    ...wordsOf("profiles").flat().map((id) => `-P${id}`),
  ];
  return wordsOf("goals").flatMap((words) => {
    const named = words.find((word) => goal.test(word));
    const flags = [...words, ...shared].filter((word) => word !== named && word !== "-e");
    return named ? [flags] : [];
  });
}

/**
 * The words of each Maven run that a plugin's test project asks for. Any other project has one run,
 * of `verify`.
 */
export function invocationsOf(project: string): string[][] {
  const properties = propertiesIn(project, "invoker.properties");
  const defines = [...propertiesIn(project, "test.properties")]
    .map(([name, value]) => `-D${name}=${value}`);
  const numbers = [...properties.keys()].map((name) => Number(/\.(\d+)$/.exec(name)?.[1] ?? 1));
  return Array.from({ length: Math.max(1, ...numbers) }, (_, i) => {
    const valueOf = (key: string) =>
      properties.get(`invoker.${key}.${i + 1}`) ?? properties.get(`invoker.${key}`);
    const profiles = valueOf("profiles");
    const folder = valueOf("project");
    return [
      ...(valueOf("goals") ?? "verify").split(/\s+/),
      ...profiles ? [`-P${profiles}`] : [],
      ...folder ? [`--file=${folder}`] : [],
      ...defines,
    ];
  });
}

function propertiesIn(project: string, name: string): Map<string, string> {
  const path = join(project, name);
  const text = exists(path) ? Deno.readTextFileSync(path).replace(/\\\r?\n/g, " ") : "";
  return new Map(
    [...text.matchAll(/^([\w.-]+)\s*=(.*)/gm)].map(([, key, value]) => [key!, value!.trim()]),
  );
}
