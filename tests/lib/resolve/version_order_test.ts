import assert from "node:assert/strict";
import { labelOf, winnersIn } from "../../../lib/resolve/graph/graph.ts";
import { Resolver } from "../../../lib/resolve/graph/resolver.ts";
import { filterVersions } from "../../../lib/resolve/graph/version_filter.ts";
import { compareAsResolver, compareAsResolver2 } from "../../../lib/version/resolver_order.ts";
import { buildOf } from "../../support/in_memory.ts";
import * as x from "../../support/poms.ts";

Deno.test("siblings are compared in the order of the release's resolver", async () => {
  const siblings = x.dependencies("lib:main", x.dependency("lib:0", x.tags({ type: "ejb" })));
  const winnerUnder = async (mavenVersion: string) => {
    const { session, root } = buildOf({ "pom.xml": x.project("app:1", siblings) }, {
      mavenVersion,
    });
    return winnersIn(await new Resolver(session).graphOf(await session.project(root))).map(labelOf);
  };
  assert.deepEqual(await winnerUnder("3.9"), ["g:lib:jar:main:compile"]);
  assert.deepEqual(await winnerUnder("3.10"), ["g:lib:ejb:0:compile"]);
});

Deno.test("a version filter compares in the order that it is given", () => {
  const lib = { groupId: "g", artifactId: "lib", version: "" };
  assert.deepEqual(filterVersions(["0", "main"], lib, "e(0)", compareAsResolver), []);
  assert.deepEqual(filterVersions(["0", "main"], lib, "e(0)", compareAsResolver2), ["main"]);
});
