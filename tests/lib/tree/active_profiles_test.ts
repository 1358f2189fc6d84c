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
