import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder } from "../folder.ts";
import { classOf } from "../jdk.ts";
import * as x from "../poms.ts";
import { type Printed, Runner } from "../setup/runner.ts";
import { zipOf } from "../zip.ts";
import type { Hits } from "./hits.ts";

type Content = Record<string, string | Uint8Array>;
type Counted = Printed & { readonly hits: Hits };

export const startRunner = () => Runner.start(join(import.meta.dirname!, "counting_process.ts"));

export const module = (name: string, ...body: string[]): Content => (
  { [`${name}/pom.xml`]: x.project(`${name}:1`, x.parent("root:1"), ...body) }
);

export const root = (...body: string[]): Content => (
  { "pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("a", "b", "c"), ...body) }
);

/** The POM and the jar of `artifactId:version`, in the local repository. */
export function published(id: string, ...body: string[]): Content {
  const [name, version] = id.split(":");
  const stem = `home/.m2/repository/g/${name}/${version}/${name}-${version}`;
  const shared = classOf([0x21, "g/Shared", "java/lang/Object", [], []]);
  return {
    [`${stem}.pom`]: x.project(id, ...body),
    [`${stem}.jar`]: zipOf({ "g/Shared.class": shared }),
  };
}

export const enforcer = (...rules: string[]) =>
  x.plugins(x.plugin(
    "org.apache.maven.plugins:maven-enforcer-plugin:3.5.0",
    x.nest("executions/execution/goals/goal", "enforce"),
    x.nest("configuration/rules", ...rules),
  ));

/** Three modules, of which `b` needs `a` and `c` needs a library, with a cache of their own. */
export class CachedProject extends Folder {
  readonly cache = this.path("cache");
  readonly database = this.path("cache/computed.sqlite");

  constructor(readonly runner: Runner, ...contents: Content[]) {
    super();
    Object.assign(this.env, { HOME: this.path("home"), POMTOOLS_CACHE: this.cache });
    this.change(
      root(),
      module("a"),
      module("b", x.dependencies("a:1")),
      module("c", x.dependencies("lib:1")),
      published("lib:1", x.dependencies("deep:1")),
      published("deep:1"),
      ...contents,
    );
  }

  change(...contents: Content[]): void {
    for (const [name, data] of contents.flatMap(Object.entries)) this.write(name, data);
  }

  counted(...args: string[]): Promise<Counted> {
    return this.runner.run<Counted>({ cwd: this.root, args, env: this.env });
  }

  /** Runs a command offline, and fails unless `--no-cache` gives the same. */
  async same(line: string): Promise<Counted> {
    const args = [...line.split(" "), "-o"];
    const { hits, ...cached } = await this.counted(...args);
    const { hits: none, ...uncached } = await this.counted(...args, "--no-cache");
    assert.deepEqual(cached, uncached);
    assert.deepEqual(none, {});
    return { ...cached, hits };
  }
}
