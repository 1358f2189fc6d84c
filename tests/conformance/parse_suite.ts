import { relative } from "node:path";
import type { ModelNode } from "../../lib/model/node.ts";
import { readModel } from "../../lib/model/read.ts";
import { PROJECT, type Shape, shapeOfChild } from "../../lib/model/schema.ts";
import { writtenChildren } from "../../lib/model/write.ts";
import { parse } from "../../mod.ts";
import { filesIn } from "../support/folder.ts";
import { askJava, LOCAL_REPOSITORY } from "./maven.ts";
import { attempt, Tally } from "./tally.ts";

/**
 * Every value of every POM in these repositories. Maven's side does not go through our reader, as
 * it does in the suites that compare models, so a field that our reader drops shows here.
 */
export async function parseSuite(folders: readonly string[]): Promise<void> {
  for (const folder of folders.length > 0 ? folders : [LOCAL_REPOSITORY]) {
    const poms = filesIn(folder).filter((path) => /\.pom$|pom\.xml$/.test(path));
    const answers = askJava<string[] | null>("ReadPoms", poms.map((path) => [path]));
    const tally = new Tally("POMs with the values that Maven reads");
    for (const [i, path] of poms.entries()) {
      await comparePom(tally, relative(folder, path), Deno.readFileSync(path), answers[i]!);
    }
    tally.report(`${answers.flatMap((values) => values ?? []).length} values`);
  }
}

/** @param theirs Null if Maven refuses the POM. */
export async function comparePom(
  tally: Tally,
  name: string,
  pom: Uint8Array | string,
  theirs: readonly string[] | null,
): Promise<void> {
  const ours = await attempt(() => valuesOf(readModel(parse(pom, name)), PROJECT, ""));
  if (theirs !== null) {
    tally.compare(name, typeof ours === "string" ? ours : ours.sort(), theirs.toSorted());
  } else if (typeof ours === "string") tally.leaveOut(name, "both refuse it");
  else tally.add(name, "only Maven refuses it");
}

/** Each value and attribute, after its path, as `/modules[1]/module[2]=web`. */
function valuesOf(node: ModelNode, shape: Shape, path: string): string[] {
  const children = writtenChildren(node, shape);
  const counts = new Map<string, number>();
  return [
    ...Object.entries(node.attributes ?? {}).map(([name, text]) => `${path}/@${name}=${text}`),
    ...children.length === 0 ? [`${path}=${node.value ?? ""}`] : [],
    ...children.flatMap((child) => {
      const count = (counts.get(child.name) ?? 0) + 1;
      counts.set(child.name, count);
      return valuesOf(child, shapeOfChild(shape, child.name)!, `${path}/${child.name}[${count}]`);
    }),
  ];
}
