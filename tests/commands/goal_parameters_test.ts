import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { effectivePom, openWorkspace, query } from "../../mod.ts";
import { Folder } from "../support/folder.ts";

const pom = (id: string, body = "") =>
  `<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>${id}</artifactId>
  <version>1</version>${body}</project>`;
const on = (id: string, scope: string) =>
  `<dependency><groupId>g</groupId><artifactId>${id}</artifactId><version>1</version>
  <scope>${scope}</scope></dependency>`;
const project = (app = "", more = {}) =>
  new Folder({
    "pom.xml": pom(
      "root",
      `<packaging>pom</packaging><properties><x>1</x></properties>
      <modules><module>app</module><module>lib</module><module>kit</module></modules>`,
    ),
    "app/pom.xml": pom(
      "app",
      `<dependencies>${on("lib", "compile")}${on("kit", "test")}</dependencies>${app}`,
    ),
    "lib/pom.xml": pom("lib"),
    "kit/pom.xml": pom("kit"),
    ...more,
  });

Deno.test("a goal's -D does what our flag or operand does", async () => {
  using folder = project();
  for (const line of ["deps -Dscope=runtime", "classpath -DincludeScope=runtime"]) {
    const { out, err } = await folder.pomtools(...line.split(" "), "-o", "-pl", "app");
    assert.deepEqual([/\blib\b/.test(out), /\bkit\b/.test(out), err], [true, false, ""], line);
  }
  assert.equal((await folder.pomtools("eval", "-o", "-Dexpression=x")).out, "1");
  await folder.pomtools("set-property", "-Dproperty=x", "-DnewVersion=2");
  assert.match(readFileSync(folder.path("pom.xml"), "utf8"), /<x>2</);
});

Deno.test("a goal's output file is in the module, and is not written for several", async () => {
  using folder = project();
  await folder.pomtools("deps", "-o", "-pl", "app", "-DoutputFile=target/tree.txt");
  assert.match(readFileSync(folder.path("app/target/tree.txt"), "utf8"), /g:kit:jar:1:test/);
  const { err } = await folder.pomtools("deps", "-o", "-DoutputFile=tree.txt");
  assert.match(err, /-DoutputFile .* see --output/);
});

Deno.test("a -D that is not followed gets a warning, unless it changes nothing", async () => {
  using folder = project();
  const defines = ["-DexcludeTransitive", "-DincludeScope=ours", "-Dsort=false"];
  const { code, err } = await folder.pomtools("deps", "--list", "-o", ...defines);
  assert.equal(code, 0);
  assert.deepEqual(err.match(/-D\w+/g), ["-DincludeScope", "-DexcludeTransitive"]);
});

Deno.test("the project's parameters get a warning, and write no file", async () => {
  using folder = project(
    `<build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version>
    <configuration><scope>runtime</scope></configuration></plugin></plugins></build>`,
    { ".mvn/maven.config": "-DoutputFile=tree.txt\n" },
  );
  const { code, err } = await folder.pomtools("deps", "-o", "-pl", "app");
  assert.equal(code, 0);
  assert.match(err, /pom.xml:5:.*<scope> .* see --scope/);
  assert.match(err, /the property outputFile/);
  assert.ok(!["tree.txt", "app/tree.txt"].some((path) => existsSync(folder.path(path))));
});

Deno.test("a parameter that cannot be evaluated hides no other's warning", async () => {
  using folder = project("", {
    ".mvn/maven.config": "-DoutputFile=tree.txt\n",
    ".mvn/jvm.config": "-DoutputEncoding=${a} -Da=${outputEncoding}\n",
  });
  const { code, err } = await folder.pomtools("deps", "-o", "-pl", "app");
  assert.equal(code, 0);
  assert.match(err, /the property outputFile/);
});

Deno.test("effectivePom gives a plugin the version that the command gives it", async () => {
  using folder = new Folder({
    "pom.xml": pom(
      "a",
      "<build><plugins><plugin><groupId>g</groupId><artifactId>p</artifactId></plugin></plugins></build>",
    ),
    "repo/g/p/maven-metadata-local.xml":
      "<metadata><versioning><release>7</release><versions><version>7</version></versions></versioning></metadata>",
    "repo/g/p/7/p-7.pom": pom("p").replace(">1<", ">7<"),
  });
  const local = folder.path("repo");
  const properties = { "maven.repo.local": local };
  const workspace = await openWorkspace(folder.path("pom.xml"), { offline: true, properties });
  const { value } = await effectivePom(workspace, "g:a");
  assert.equal(query(value, "string(//plugin[artifactId='p']/version)"), "7");
  const { out } = await folder.pomtools("effective", "-o", `-Dmaven.repo.local=${local}`);
  assert.match(out, /<artifactId>p<\/artifactId>\s*<version>7</);
});
