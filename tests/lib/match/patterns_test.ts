import assert from "node:assert/strict";
import { anyPattern, TREE_FIELDS } from "../../../lib/match/artifact_pattern.ts";
import { inputError } from "../../support/changes.ts";

Deno.test("artifact patterns have wildcards, empty parts and ranges", () => {
  const artifact = { groupId: "org.acme", artifactId: "core", type: "jar", version: "1.5" };
  const matches = (list) => anyPattern([list], TREE_FIELDS)(artifact);
  for (const list of ["org.acme", "org.*:c*", ":core", ":::[1,2)", "other,:::(,1),:::[1.5]"]) {
    assert.ok(matches(list), list);
  }
  for (const list of ["org", "org.acme:api", "::war", ":::[2,)"]) assert.ok(!matches(list), list);
  assert.throws(() => matches("a:b:c:d:e"), inputError(/too many parts/));
});
