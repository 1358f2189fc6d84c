import assert from "node:assert/strict";
import { join } from "node:path";
import { denoDir, Folder, HAS_GIT, REPO } from "./support/folder.ts";
import * as x from "./support/poms.ts";

const RECIPES = Deno.readTextFileSync(join(REPO, "docs", "recipes.md"));
const blockOf = (language: string) => RECIPES.split(`\`\`\`${language}\n`)[1].split("```")[0];

const bound = (plugin: string, goal: string, phase: string, configuration: string) =>
  x.plugin(
    plugin,
    x.nest(
      "executions",
      x.nest("execution", x.tags({ phase }), x.nest("goals", x.tags({ goal }))),
    ),
    x.nest("configuration", configuration),
  );
const enforcing = (phase: string, rule: string) =>
  bound(
    "org.apache.maven.plugins:maven-enforcer-plugin:3.6.3",
    "enforce",
    phase,
    x.nest("rules", rule),
  );

Deno.test({
  name: "the hook finds the root POM in a subfolder, and fails only on what mvn verify would",
  ignore: !HAS_GIT || Deno.build.os === "windows",
  async fn() {
    const root = (plugin: string) =>
      x.project("root:1", x.tags({ packaging: "pom" }), x.modules("core"), x.plugins(plugin));
    using repository = new Folder({
      "my server/pom.xml": root(enforcing("deploy", "<alwaysFail/>")),
      "my server/core/pom.xml": x.project("core", x.parent("root:1")),
    });
    await repository.commitAll();
    const cli = `"${Deno.execPath()}" run -A --config "${REPO}/deno.json" "${REPO}/cli.ts"`;
    const hook = async (name: string, text: string) => {
      repository.write(name, text);
      await repository.git("add", "-A");
      const script = `pomtools() { ${cli} "$@" -o; }\n${blockOf("sh")}`;
      const env = { PATH: Deno.env.get("PATH"), DENO_DIR: await denoDir() };
      const outcome = await repository.run("sh", ["-c", script], "", env);
      await repository.git("commit", "-qm", "next");
      return outcome;
    };
    const core = (name: string) => x.project("core", x.parent("root:1"), x.tags({ name }));
    assert.equal((await hook("my server/core/pom.xml", core("a"))).code, 0);
    assert.equal(
      (await hook("my server/pom.xml", root(enforcing("verify", "<alwaysFail/>")))).code,
      1,
    );
    assert.match(
      (await hook("my server/core/pom.xml", core("b"))).out,
      /^my server\/pom.xml:.*g:root, g:core/s,
    );
    assert.equal((await hook("my server/.mvn/maven.config", "-Da=b")).code, 1);
    assert.deepEqual(await hook("README.md", "text").then(({ code, err }) => [code, err]), [0, ""]);
  },
});

Deno.test("the workflow and the Maven execution fail on classes that were not built", async () => {
  using project = new Folder({
    "pom.xml": x.project(
      "app:1",
      x.plugins(
        enforcing("validate", "<alwaysPass/>"),
        bound(
          "de.thetaphi:forbiddenapis:3.10",
          "check",
          "verify",
          x.tags({ signatures: "java.lang.Object" }),
        ),
      ),
    ),
    "src/main/java/Door.java": "class Door {}",
  });
  const inWorkflow = /cli\.ts (.*)/.exec(blockOf("yaml"))[1].split(" ");
  const inMaven = [...blockOf("xml").matchAll(/<argument>([^$<]*)</g)].map((match) => match[1]);
  for (const args of [inWorkflow, inMaven]) {
    const { code, err } = await project.pomtools(...args, "-o");
    assert.deepEqual([code, /not run: forbidden\/main/.test(err)], [1, true], err);
  }
});
