import assert from "node:assert/strict";
import { relative } from "node:path";
import { filesAt, filesChangedSince } from "../../../lib/host/git.ts";
import { inputError, text } from "../../support/changes.ts";
import { Folder, HAS_GIT } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";

const WITH_GIT = { ignore: !HAS_GIT };
const PROJECT = {
  "java/pom.xml": x.project("root:1", x.POM_PACKAGING, x.modules("a", "b")),
  "java/a/pom.xml": x.project("a:1"),
  "java/b/pom.xml": x.project("b:1"),
};

const changesIn = async (folder: Folder) =>
  (await filesChangedSince("main", folder.root)).map((path) => relative(folder.root, path));

Deno.test("an old commit is read through the links that it had", WITH_GIT, async () => {
  using folder = new Folder({ "poms/a.xml": "old", "poms/b.xml": "other" });
  Deno.symlinkSync("poms", folder.path("linked"));
  Deno.symlinkSync("linked/a.xml", folder.path("pom.xml"));
  Deno.symlinkSync("loop", folder.path("loop"));
  await folder.commitAll();
  folder.write("poms/a.xml", "new");
  Deno.removeSync(folder.path("pom.xml"));
  Deno.symlinkSync("poms/b.xml", folder.path("pom.xml"));
  const old = await filesAt("main", folder.root);
  assert.equal(text(old.read(folder.path("pom.xml"))!), "old");
  assert.deepEqual(old.names(folder.path("linked")), ["a.xml", "b.xml"]);
  assert.equal(old.kind(folder.path("loop")), undefined);
});

Deno.test("a submodule is compared and read at the commit that it was at", WITH_GIT, async () => {
  using origin = new Folder({ "pom.xml": "old", "same.txt": "" });
  await origin.commitAll();
  using folder = new Folder();
  await folder.git(
    "clone",
    "-q",
    "--separate-git-dir",
    `${folder.home}/sub.git`,
    origin.root,
    "sub",
  );
  folder.write(".gitmodules", '[submodule "sub"]\npath = sub\nignore = all\n');
  await folder.commitAll();
  assert.deepEqual(await changesIn(folder), []);
  folder.write("sub/pom.xml", "new");
  await folder.git("-C", "sub", "commit", "-qam", "change");
  folder.write("sub/New.java", "");
  assert.deepEqual(await changesIn(folder), ["sub/pom.xml", "sub/New.java"]);
  const oldPom = async () => (await filesAt("main", folder.root)).read(folder.path("sub/pom.xml"));
  assert.equal(text((await oldPom())!), "old");

  // As in a shallow clone, the submodule no longer has that commit.
  Deno.removeSync(folder.path("sub/.git"));
  await folder.git("-C", "sub", "init", "-q");
  await folder.git("-C", "sub", "commit", "-qm", "unrelated", "--allow-empty");
  assert.deepEqual(await changesIn(folder), ["sub"]);
  await assert.rejects(oldPom, inputError(/lacks its earlier commit/));
});

Deno.test(
  "a subfolder is found under GIT_DIR, by a link and in a work tree",
  WITH_GIT,
  async () => {
    using folder = new Folder(PROJECT);
    using elsewhere = new Folder();
    await folder.commitAll();
    await folder.git("worktree", "add", "-q", elsewhere.path("second"));
    Deno.symlinkSync(folder.path("java"), elsewhere.path("link"));
    folder.write("java/a/A.java", "");
    elsewhere.write("second/java/b/B.java", "");
    const since = async (from: Folder, project: string) =>
      (await from.pomtools("affected", "--since", "main", "-f", project)).out;
    assert.equal(await since(elsewhere, "link"), "g:a\n");
    assert.equal(await since(elsewhere, "second/java"), "g:b\n");
    folder.env.GIT_DIR = ".git";
    assert.equal(await since(folder, "java"), "g:a\n");
    Deno.renameSync(folder.path(".git"), elsewhere.path("apart.git"));
    folder.env.GIT_DIR = elsewhere.path("apart.git");
    assert.equal(await since(folder, "java"), "g:a\n");
    Object.assign(elsewhere.env, { GIT_DIR: "apart.git", GIT_WORK_TREE: folder.root });
    assert.equal(await since(elsewhere, "link"), "g:a\n");
  },
);
