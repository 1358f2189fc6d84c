import assert from "node:assert/strict";
import { parseTree } from "../../../mod.ts";

const child = (name, packaging) =>
  `<project>
    <parent><groupId>g</groupId><artifactId>p</artifactId><version>\${mine}</version></parent>
    <artifactId>${name}</artifactId><packaging>${packaging}</packaging>
  </project>`;

const parent = (activation) =>
  `<project>
    <groupId>g</groupId><artifactId>p</artifactId><version>\${mine}</version>
    <packaging>pom</packaging>
    <properties><mine>off</mine></properties>
    <modules><module>a</module><module>b</module><module>c</module></modules>
    <profiles><profile>
      <activation>${activation}</activation><properties><mine>on</mine></properties>
    </profile></profiles>
  </project>`;

for (
  const activation of [
    "<file><exists>marker</exists></file>",
    "<property><name>packaging</name><value>war</value></property>",
  ]
) {
  Deno.test(`a parent's profile is decided for each child POM: ${activation}`, () => {
    const files = {
      "pom.xml": parent(activation),
      "a/pom.xml": child("a", "jar"),
      "b/pom.xml": child("b", "war"),
      "b/marker": "",
      "c/pom.xml": child("c", "jar"),
    };
    const { modules } = parseTree(files);
    assert.deepEqual(modules.map(({ version }) => version), ["off", "off", "on", "off"]);
  });
}

Deno.test("child POMs share a CI-friendly version only where it means the same in each", () => {
  const versionsWith = (revision, inB = "") =>
    parseTree({
      "pom.xml": parent("").replaceAll("mine", "revision").replace("off", () => revision),
      "a/pom.xml": child("a", "jar").replace("mine", "revision"),
      "b/pom.xml": child("b", "jar").replace("mine", "revision").replace("</project>", `${inB}$&`),
      "c/pom.xml": child("c", "jar").replace("mine", "revision"),
    }).modules.map(({ version }) => version);
  const own = "<properties><revision>2</revision></properties>";
  const byDefault = "<activation><activeByDefault>true</activeByDefault></activation>";
  const inProfile = `<profiles><profile>${byDefault}${own}</profile></profiles>`;
  assert.deepEqual(versionsWith("1"), ["1", "1", "1", "1"]);
  assert.deepEqual(versionsWith("1", own), ["1", "1", "2", "1"]);
  assert.deepEqual(versionsWith("1", inProfile), ["1", "1", "2", "1"]);
  assert.deepEqual(versionsWith("${project.artifactId}"), ["p", "a", "b", "c"]);
});
