import assert from "node:assert/strict";
import * as fc from "fast-check";
import { differencesBetween, matters } from "../../../lib/model/differences.ts";
import { collapseParent, parse, query } from "../../../mod.ts";
import { inputError, text } from "../../support/changes.ts";
import { modelOf } from "../../support/in_memory.ts";
import * as x from "../../support/poms.ts";

function collapsed(child, parent, options?) {
  const { change, warnings } = collapseParent(parse(child, "a/pom.xml"), [parse(parent)], options);
  return { pom: text(change.after), warnings: warnings.map(({ message }) => message) };
}
const pair = (own, inherited, options?) =>
  collapsed(
    x.project("a", x.parent("p:1"), ...own),
    x.project("p:1", x.POM_PACKAGING, ...inherited),
    options,
  );
const texts = ({ pom }, path) => query(parse(pom), path).map((match) => match.text);

Deno.test("the child keeps its text, and what it inherits takes its layout", () => {
  const child = `<!-- header -->
<project  xmlns='urn:x'>
\t<modelVersion>4.0.0</modelVersion>
\t<!-- above the parent -->
\t<parent><groupId>g</groupId><artifactId>p</artifactId><version>1</version></parent>

\t<artifactId>a</artifactId> <!-- beside -->
\t<name><![CDATA[of \${project.parent.artifactId}]]></name>

\t<properties>
\t\t<z>K&oslash;ge</z>
\t\t<!-- last -->
\t</properties>
</project>`;
  const parent = `<project>
    <groupId>g</groupId><artifactId>p</artifactId><version>1</version>
    <!-- Shared values. -->
    <properties>
        <!-- stale -->
        <z>0</z>
        <!-- why
             and more -->
        <y>\${z} &amp; 1</y> <!-- really -->
    </properties>
    <build>
        <finalName>x</finalName>
        <!-- closing -->
    </build>
</project>`;
  assert.equal(
    collapsed(child.replaceAll("\n", "\r\n"), parent).pom,
    `<!-- header -->
<project  xmlns='urn:x'>
\t<modelVersion>4.0.0</modelVersion>
\t<!-- above the parent -->

\t<groupId>g</groupId>
\t<artifactId>a</artifactId> <!-- beside -->
\t<version>1</version>
\t<name><![CDATA[of p]]></name>

\t<!-- Shared values. -->
\t<properties>
\t\t<z>K&oslash;ge</z>
\t\t<!-- why
\t\t     and more -->
\t\t<y>\${z} &amp; 1</y> <!-- really -->
\t\t<!-- last -->
\t</properties>

\t<build>
\t\t<finalName>x</finalName>
\t\t<!-- closing -->
\t</build>
</project>`.replaceAll("\n", "\r\n"),
  );
});

Deno.test("a parent's profile loses what the child overrode, and its modules", () => {
  const result = pair([x.properties({ a: "child" })], [
    x.profiles(
      x.profile("p", x.modules("m"), x.properties({ a: "1", b: "2" })),
      x.profile("idle", x.modules("m")),
    ),
  ]);
  assert.deepEqual(texts(result, "//profile/id | //profile/*/*"), ["p", "2"]);
});

Deno.test("what plugins would read of the parent is pinned", () => {
  const result = pair([x.properties({ a: "${project.parent.url}" })], [
    "<url>https://example.com/${project.artifactId}</url>",
  ]);
  assert.deepEqual(texts(result, "//properties/a"), ["https://example.com/p"]);
});

Deno.test("what cannot be preserved gets a warning", () => {
  const resources = (directory) => x.nest("build/resources/resource/directory", directory);
  for (
    const [own, inherited, message] of [
      [
        [x.profiles(x.profile("p", resources("own")))],
        [resources("theirs")],
        /with profile p on, \/build\/resources/,
      ],
      [
        [x.properties({ a: "${project.parent.basedir}/x" })],
        [],
        /is now \$\{project\.basedir\}\/\.\., outside/,
      ],
      [[x.properties({ a: "${project.parent.nothing}" })], [], /has no value without the parent/],
      [[x.profiles(x.profile("p", x.nest("activation/jdk", "9")))], [
        x.profiles(x.profile("p", x.nest("activation/jdk", "8"))),
      ], /profile p is now p-p/],
    ]
  ) assert.match(pair(own, inherited).warnings.join(), message);
  assert.throws(
    () => collapsed(x.project("a", x.parent("p:1")), x.project("q:1")),
    inputError(/not the parent of a\/pom\.xml/),
  );
});

Deno.test("pruning drops only inherited things that nothing needs", () => {
  const inherited = [
    x.properties({
      "used": "${deep}",
      "deep": "1",
      "idle": "1",
      "idle.version": "1",
      "maven.compiler.release": "17",
      "tool.skip": "true",
      "read": "1",
    }),
    x.managed("direct:${used}", "transitive:1", "idle:${idle.version}", x.bomImport("bom:1")),
    x.nest(
      "build/pluginManagement/plugins",
      x.plugin("tool-maven-plugin:1"),
      x.plugin("idle-plugin:1"),
      x.plugin("org.apache.maven.plugins:maven-jar-plugin:1"),
    ),
  ];
  const own = [
    x.properties({ mine: "1" }),
    x.dependencies("direct"),
    x.plugins(x.plugin("tool-maven-plugin")),
  ];
  const result = pair(own, inherited, {
    prune: { artifacts: ["g:transitive"], properties: ["read"] },
  });
  assert.deepEqual(query(parse(result.pom), "//properties/*").map(({ name }) => name), [
    "mine",
    "used",
    "deep",
    "maven.compiler.release",
    "tool.skip",
    "read",
  ]);
  assert.deepEqual(
    texts(result, "//dependencyManagement//artifactId | //pluginManagement//artifactId"),
    ["direct", "transitive", "bom", "tool-maven-plugin", "maven-jar-plugin"],
  );
});

const name = fc.constantFrom("a", "b", "c");
const some = (item) =>
  fc.uniqueArray(fc.tuple(name, item), { selector: ([key]) => key, maxLength: 3 });
const digit = fc.constantFrom("1", "2", "${a}");
const configuration = fc.array(
  fc.oneof(
    fc.tuple(name, digit).map(([key, value]) => x.nest(key, value)),
    fc.tuple(
      fc.constantFrom("", ' combine.children="append"', ' combine.self="override"'),
      fc.array(digit, { maxLength: 2 }),
    )
      .map(([mode, items]) =>
        `<list${mode}>${items.map((item) => x.nest("item", item)).join("")}</list>`
      ),
  ),
  { maxLength: 3 },
).map((parameters) => x.nest("configuration", ...parameters));
const body = fc.tuple(
  some(fc.constantFrom("1", "2")),
  some(fc.constantFrom("1", "2")),
  some(fc.tuple(configuration, fc.option(name))),
)
  .map(([values, artifacts, plugins]) =>
    x.properties(Object.fromEntries(values)) + x.dependencies(...artifacts.map((id) =>
      `lib-${id.join(":")}`
    )) +
    x.plugins(...plugins.map(([id, [xml, run]]) =>
      x.plugin(`${id}:1`, xml, run ? x.nest("executions/execution/id", run) : "")
    ))
  );
const pom = fc.tuple(body, some(body)).map(([main, profiles]) =>
  main + x.profiles(...profiles.map(([id, content]) => x.profile(id, content)))
);

Deno.test("under any one profile, the collapsed POM has the same model or a warning says so", async () => {
  await fc.assert(
    fc.asyncProperty(pom, pom, fc.option(name), async (own, inherited, active) => {
      const files = {
        "pom.xml": x.project("p:1", x.POM_PACKAGING, inherited),
        "a/pom.xml": x.project("a", x.parent("p:1"), own),
      };
      const result = collapsed(files["a/pom.xml"], files["pom.xml"]);
      const [before, after] = await Promise.all(
        [files, { "a/pom.xml": result.pom }].map(async (all) =>
          (await modelOf(all, { profiles: active ? [active] : [] }, "a/pom.xml")).without(
            "parent",
            "profiles",
          )
        ),
      );
      const losses = differencesBetween(before, after).filter(matters).map(({ path }) => path);
      if (
        !result.warnings.some((one) => new RegExp(`^with profile (\\w or )*${active}\\b`).test(one))
      ) {
        assert.deepEqual(losses, []);
      }
    }),
    { seed: 8, numRuns: Number(Deno.env.get("PROPERTY_RUNS") ?? 100) },
  );
});
