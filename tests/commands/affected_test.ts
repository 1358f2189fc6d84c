import assert from "node:assert/strict";
import { findAffected, loadTree } from "../../mod.ts";
import { Folder, HAS_GIT } from "../support/folder.ts";
import * as x from "../support/poms.ts";

const WITH_GIT = { ignore: !HAS_GIT };
const root = (...modules: string[]) => x.project("root:1", x.POM_PACKAGING, x.modules(...modules));
const FILES = {
  "java/pom.xml": root("lib", "app", "other"),
  "java/lib/pom.xml": x.project("elsewhere:lib:5"),
  "java/app/pom.xml": x.project("app:1", x.dependencies("elsewhere:lib:5")),
  "java/other/pom.xml": x.project(
    "other:1",
    x.parent("base:1", x.nest("relativePath", "../../base")),
  ),
  "java/spare/pom.xml": x.project("spare:1"),
  "base/pom.xml": x.project("base:1", x.POM_PACKAGING),
};

async function namesIn(folder: Folder, options, project = "java") {
  const { modules } = await findAffected(await loadTree(folder.path(project)), options);
  return modules.map(({ artifactId }) => artifactId).join(" ");
}

Deno.test("--explain and the JSON give each module's reason", async () => {
  using folder = new Folder(FILES);
  const args = ["affected", "-f", "java", "java/lib/A.java", "java/x.md", "--ignore", "*.md"];
  const { out, err } = await folder.pomtools(...args, "--explain");
  assert.equal(out, "elsewhere:lib,g:app\n");
  assert.equal(err, "elsewhere:lib has a change in lib/A.java\ng:app depends on elsewhere:lib\n");
  const { modules } = JSON.parse((await folder.pomtools(...args, "--format=json")).out);
  assert.deepEqual(modules.map(({ reason }) => reason), [
    { message: "has a change in lib/A.java", file: "java/lib/A.java" },
    { message: "depends on elsewhere:lib", module: "elsewhere:lib" },
  ]);
});

Deno.test("--since sees modules leave and join, and an outside parent", WITH_GIT, async () => {
  using folder = new Folder(FILES);
  await folder.commitAll();
  const after = async (name: string, content: string) => {
    await folder.git("checkout", "-q", ".");
    folder.write(name, content);
    return namesIn(folder, { since: "main" });
  };
  assert.equal(await after("java/lib/pom.xml", x.project("renamed:1")), "renamed app");
  assert.equal(await after("java/pom.xml", root("app", "other")), "root app");
  assert.equal(await after("java/pom.xml", root("lib", "app", "other", "spare")), "root spare");
  assert.equal(await after("base/pom.xml", `${FILES["base/pom.xml"]}\n`), "other");

  folder.write("java/lib/pom.xml", "<project>");
  await folder.commitAll();
  folder.write("java/lib/pom.xml", FILES["java/lib/pom.xml"]);
  const { out, err } = await folder.pomtools("affected", "-f", "java", "--since", "main");
  assert.equal(out, "g:root,elsewhere:lib,g:app,g:other\n");
  assert.match(err, /warning: cannot read the reactor at main/);
});

Deno.test("a change is seen through every symbolic link", async () => {
  using folder = new Folder({
    ...FILES,
    "java/pom.xml": root("lib", "app", "other", "linked"),
    "java/app/src/keep.txt": "",
    "java/other/pom.xml": x.project(
      "other",
      x.parent("o:base:7", x.nest("relativePath", "../../base")),
    ),
    "base/pom.xml": x.project("o:base:7", x.POM_PACKAGING),
    "shared/sources/A.java": "",
    "poms/linked.xml": x.project("linked:1", x.nest("build/sourceDirectory", "../../outer")),
    "java/linked/keep.txt": "",
  });
  const link = (path: string, target: string) => Deno.symlinkSync(target, folder.path(path));
  link("java/app/src/main", "../../../hop");
  link("hop", "shared/sources");
  link("shared/sources/Deleted.java", "../../java/other/Deleted.java");
  link("java/linked/pom.xml", "../../poms/linked.xml");
  link("java/lib/loop", "loop");
  link("java/lib/self", ".");
  link("shared/project", "../java");
  if (HAS_GIT) await folder.commitAll();
  folder.write("base/pom.xml", `${folder.read("base/pom.xml")}\n`);
  for (const project of ["java", "shared/project"]) {
    const names = (path: string) => namesIn(folder, { paths: [folder.path(path)] }, project);
    assert.equal(await names("shared/sources/A.java"), "app");
    assert.equal(await names("hop"), "app");
    if (HAS_GIT) assert.equal(await namesIn(folder, { since: "main" }, project), "other");
    assert.equal(await names("java/other/Deleted.java"), "app other");
    assert.equal(await names("poms/linked.xml"), "linked");
    assert.equal(await names("outer/A.java"), "linked");
    assert.equal(await names("shared/project/lib/A.java"), "lib app");
  }
});
