import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { openCache } from "../../../lib/host/cache/open_cache.ts";
import { installedCentral } from "../../../lib/host/central.ts";
import { stampOf } from "../../../lib/host/disk.ts";
import { NO_CACHE } from "../../../lib/source/cache.ts";
import { Folder } from "../../support/folder.ts";
import * as x from "../../support/poms.ts";
import { zipOf } from "../../support/zip.ts";

const ADDRESS = "https://repo.example.org/maven";
const constants = `\x01\x00\x12maven.repo.central\x01\x00\x1e${ADDRESS}\x01\x00\x04Code`;
const superPom = (url?: string) => ({
  "org/apache/maven/model/pom-4.0.0.xml": x.nest(
    "project",
    url ? x.nest("repositories/repository", x.tags({ id: "central", url })) : "",
  ),
});

Deno.test("central's address is found wherever the installed release keeps it", () => {
  for (
    const jars of [
      { "maven-model-builder-3.9.16": superPom(ADDRESS) },
      {
        "maven-model-builder-3.10.2": {
          ...superPom("${maven.repo.central}"),
          "org/apache/maven/model/interpolation/ModelInterpolator.class": constants,
        },
      },
      {
        "maven-model-builder-4.0.0": superPom(),
        "maven-impl-4.0.0": { "org/apache/maven/impl/DefaultSettingsBuilder.class": constants },
      },
    ]
  ) {
    using home = new Folder();
    for (const [name, files] of Object.entries(jars)) home.write(`lib/${name}.jar`, zipOf(files));
    assert.equal(installedCentral(home.root, () => NO_CACHE)(), ADDRESS);
  }
});

Deno.test("central's address is kept until Maven's jar changes", async () => {
  using home = new Folder();
  const install = async (url: string) => {
    home.write("lib/maven-model-builder-3.9.16.jar", zipOf(superPom(url)));
    // Nothing is kept about a file that has only just changed.
    while (!stampOf(home.path("lib/maven-model-builder-3.9.16.jar"))) await setTimeout(10);
  };
  let writes = 0;
  const address = () => {
    const cache = openCache(home.path("cache"), () => (writes++, false));
    const url = installedCentral(home.root, () => cache)();
    cache.save();
    return url;
  };
  await install(ADDRESS);
  assert.equal(address(), ADDRESS);
  writes = 0;
  assert.deepEqual([address(), writes], [ADDRESS, 0]);
  await install(ADDRESS.replace("repo", "oper"));
  assert.equal(address(), ADDRESS.replace("repo", "oper"));
});
