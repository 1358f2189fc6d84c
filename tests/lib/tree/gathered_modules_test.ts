import assert from "node:assert/strict";
import { affected, type AffectedOptions, parseTree } from "../../../mod.ts";

const child = (name: string, body = "") =>
  `<project><parent><groupId>t</groupId><artifactId>root</artifactId><version>1</version></parent>
  <artifactId>${name}</artifactId>${body}</project>`;
const root = (body = "") =>
  `<project><groupId>t</groupId><artifactId>root</artifactId><version>1</version>
  <packaging>pom</packaging><modules><module>a</module><module>b</module><module>c</module></modules>
  ${body}</project>`;
const plugin = (name: string, body: string) =>
  `<plugins><plugin><artifactId>maven-${name}-plugin</artifactId>${body}</plugin></plugins>`;
const assembly = (configuration: string) =>
  `<build>${plugin("assembly", `<configuration>${configuration}</configuration>`)}</build>`;
const DESCRIPTOR = assembly("<descriptors><descriptor>d.xml</descriptor></descriptors>");
const AGGREGATE = plugin(
  "javadoc",
  "<executions><execution><goals><goal>aggregate-jar</goal></goals></execution></executions>",
);

function listed(files: Record<string, string>, path: string, options?: AffectedOptions): string {
  const tree = parseTree({
    "pom.xml": root(),
    ...Object.fromEntries(["a", "b", "c"].map((name) => [`${name}/pom.xml`, child(name)])),
    ...files,
  });
  return affected(tree, [path], options).map(({ artifactId }) => artifactId).join(" ");
}

const packing = (body: string) => ({
  "a/pom.xml": child("a", DESCRIPTOR),
  "a/d.xml": `<assembly>${body}</assembly>`,
});

Deno.test("an aggregating goal lists its module, but no child POM that only inherits", () => {
  const files = { "pom.xml": root(`<build>${AGGREGATE}</build>`) };
  assert.equal(listed(files, "a/src/A.java"), "root a");
  assert.equal(listed(files, "a/src/A.java", { alsoMake: true }), "root a");
  assert.equal(listed(files, "pom.xml"), "root a b c");
  const user = child(
    "c",
    "<dependencies><dependency><groupId>t</groupId><artifactId>root</artifactId></dependency></dependencies>",
  );
  assert.equal(listed({ ...files, "c/pom.xml": user }, "a/src/A.java"), "root a c");
  const managed = root(`<build><pluginManagement>${AGGREGATE}</pluginManagement></build>`);
  assert.equal(listed({ "pom.xml": managed }, "a/src/A.java"), "a");
});

Deno.test("an assembly of its own folder reads the modules in it", () => {
  const byName = assembly(
    "<descriptorRefs><descriptorRef>project</descriptorRef></descriptorRefs>",
  );
  assert.equal(listed({ "pom.xml": root(byName) }, "a/x"), "root a");
  const files = (set: string) => ({
    "pom.xml": root(DESCRIPTOR),
    "d.xml": `<assembly><fileSets><fileSet>${set}</fileSet></fileSets></assembly>`,
  });
  assert.equal(listed(files(""), "a/x.txt"), "root a");
  assert.equal(listed(files("<includes><include>*.md</include></includes>"), "a/x.txt"), "a");
});

Deno.test("the paths in a descriptor and its components count", () => {
  const files = {
    ...packing(
      "<componentDescriptors><componentDescriptor>parts/c.xml</componentDescriptor></componentDescriptors>",
    ),
    "a/parts/c.xml":
      "\uFEFF<component>\r\n<files><file><source> ../b/run.sh </source></file></files></component>",
  };
  assert.equal(listed(files, "b/run.sh"), "a b");
  assert.equal(listed(files, "b/other.sh"), "b");
  const output = packing(
    "<fileSets><fileSet><directory>../b/target</directory></fileSet></fileSets>",
  );
  assert.equal(listed(output, "b/src/B.java"), "a b");
  assert.equal(listed(output, "a/x", { alsoMake: true }), "root a b");
});

Deno.test("the modules of a module set count in both directions", () => {
  const files = packing(
    `<moduleSets><moduleSet><useAllReactorProjects>true</useAllReactorProjects>
    <includes><include>\${project.groupId}:b</include></includes></moduleSet></moduleSets>`,
  );
  assert.equal(listed(files, "b/x"), "a b");
  assert.equal(listed(files, "c/x"), "c");
  assert.equal(listed(files, "a/x", { alsoMake: true }), "root a b");
});

Deno.test("a descriptor that cannot be read packs everything, with a warning", () => {
  for (const files of [{ "a/pom.xml": child("a", DESCRIPTOR) }, packing("<files>")]) {
    const warnings: string[] = [];
    assert.equal(listed(files, "c/x", { onWarning: (one) => warnings.push(one.message) }), "a c");
    assert.match(warnings.join(), /^cannot read the assembly descriptor d\.xml/);
    assert.equal(listed(files, "a/x", { alsoMake: true }), "root a b c");
  }
});

Deno.test("lombok.config affects the modules below it, whatever their parent", () => {
  const files = {
    "a/pom.xml":
      "<project><groupId>t</groupId><artifactId>a</artifactId><version>1</version></project>",
  };
  assert.equal(listed(files, "lombok.config"), "root a b c");
  assert.equal(listed(files, "notes.txt"), "root b c");
  assert.equal(listed(files, "b/src/.editorconfig"), "b");
});
