import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readOutline } from "../../../lib/model/outline.ts";
import { readModel } from "../../../lib/model/read.ts";
import { LazyDocument } from "../../../lib/xml/deferred.ts";
import { xmlSource } from "../../../lib/xml/parse.ts";
import { parse, parseTree } from "../../../mod.ts";

const outlineOf = (text) => readOutline(new LazyDocument(xmlSource(text, "pom.xml")));

const LEFT_OUT = ["description", "organization", "dependencies", "build"];
const seen = ({ name, value, attributes, children, location }) => ({
  name,
  value,
  attributes,
  location,
  children: children.filter((child) => !LEFT_OUT.includes(child.name)).map(seen),
});

const PROFILE = `<id>a</id> <activation><activeByDefault>TRUE</activeByDefault></activation>
  <modules><module>b</module></modules> <build><finalName>c</finalName></build>`;
const POM = `<project xmlns="http://maven.apache.org/POM/4.0.0" root="true">
  <parent> <artifactId>p</artifactId> <relativePath/> </parent> <version> 1\r\n2 </version>
  <description>d</description> <organization><name>o</name></organization>
  <properties> <a>1</a> <b/> <a>2</a> </properties> <unknown><url><a/></url></unknown>
  <dependencies> <dependency> <groupId>g</groupId> <version>1</version> </dependency> </dependencies>
  <build> <plugins> <plugin> <configuration><a><b/><b/></a></configuration> </plugin> </plugins> </build>
  <profiles> <profile>${PROFILE}</profile> <other/> <profile/> </profiles>
</project>`;
const INSERTIONS = [
  ...["é", "&amp;", "<!-- & <a> -->", "<![CDATA[<]]>", "<other>x</other>"],
  ...["&", "&x;", "]]>", "<a>", "</a>", "<a b=c/>"],
  ...["<version/>", "<groupId>h</groupId>", "<organisation/>", "<build/>", "<id/>"],
];

Deno.test("an outline agrees with the whole model, and there is none for a POM that is refused", () => {
  const offsets = [...POM.matchAll(/>/g)].map(({ index }) => index + 1);
  const insertion = fc.tuple(fc.constantFrom(...offsets), fc.constantFrom(...INSERTIONS));
  const counts = { read: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(insertion, { maxLength: 2 }), (insertions) => {
      const text = insertions.sort(([a], [b]) => b - a)
        .reduce((pom, [at, added]) => pom.slice(0, at) + added + pom.slice(at), POM);
      let whole;
      try {
        whole = seen(readModel(parse(text)));
      } catch (error) {
        assert.match(error.message, /^pom\.xml:\d+:\d+: /);
      }
      const outline = outlineOf(text);
      assert.deepEqual(outline && seen(outline), whole);
      counts[whole ? "read" : "refused"]++;
    }),
    { seed: 19, numRuns: Number(Deno.env.get("PROPERTY_RUNS") ?? 500) },
  );
  assert.ok(counts.read > 50 && counts.refused > 50);
});

Deno.test("an outline leaves out the sections that do not shape a reactor", () => {
  const outline = outlineOf(POM);
  const names = (node) => node.children.map(({ name }) => name);
  assert.deepEqual(names(outline), ["parent", "version", "properties", "profiles", "modelVersion"]);
  assert.deepEqual(names(outline.list("profiles")[0]), ["id", "activation", "modules"]);
});

Deno.test("a fault outside a module's outline stops the reactor from being read", () => {
  const files = {
    "pom.xml": `<project><groupId>g</groupId><artifactId>p</artifactId><version>1</version>
      <modules><module>a</module></modules></project>`,
    "a/pom.xml": "<project>\n<build><finalName/>\n<finalName/></build></project>",
  };
  assert.throws(() => parseTree(files), /a\/pom\.xml:3:1: <build> has a second <finalName>/);
});
