import { basename, dirname } from "node:path";
import { rangeOf, within } from "../../lib/resolve/graph/ranges.ts";
import { admits } from "../../lib/version/range.ts";
import { compareAsResolver } from "../../lib/version/resolver_order.ts";
import { compareVersions, InputError } from "../../mod.ts";
import { filesIn } from "../support/folder.ts";
import { versionPairs } from "../support/version_cases.ts";
import { askJava, LOCAL_REPOSITORY } from "./maven.ts";
import { Tally } from "./tally.ts";

const OURS: Record<string, (a: string, b: string) => number | boolean> = {
  "order": compareVersions,
  "resolver-order": compareAsResolver,
  "range": admits,
  "resolver-range": (version, candidate) => within(rangeOf({ version }), candidate),
};

function compare(title: string, question: string, cases: readonly (readonly string[])[]): void {
  const answers = askJava("Versions", cases.map((words) => [question, ...words]));
  const tally = new Tally(`${question}, ${title}`);
  cases.forEach(([a, b], i) => {
    try {
      tally.compare(`${a} ${b}`, OURS[question]!(a!, b!), answers[i]);
    } catch (error) {
      const bothRefuse = error instanceof InputError && answers[i] === null;
      if (bothRefuse) tally.leaveOut(a!, "both refuse the range");
      else tally.add(`${a} ${b}`, String(error));
    }
  });
  tally.report();
}

/** Both of Maven's orders and range readers, on real versions and on generated ones. */
export async function versionsSuite(folders: readonly string[]): Promise<void> {
  const files = (folders.length > 0 ? folders : [LOCAL_REPOSITORY]).flatMap(filesIn);
  const listed = files.filter((path) => /maven-metadata.*\.xml$/.test(path))
    .flatMap((path) => Deno.readTextFileSync(path).match(/(?<=<version>)[^<\s]+/g) ?? []);
  const folderNames = files.filter((path) => path.endsWith(".pom")).map((path) =>
    basename(dirname(path))
  );
  const real = [...new Set([...folderNames, ...listed])].sort(compareVersions);
  // Neighbours are the hard pairs; the far one is a check on the sorting itself.
  const near = real.flatMap((one, i) =>
    [1, 2, 3, 10, 997].map((step) => [one, real[(i + step) % real.length]!])
  );
  const generated = await versionPairs(100_000);
  const ranges = (pairs: readonly (readonly string[])[]) =>
    pairs.map(([a, b], i) => [
      [`[${a},${b})`, `(${a},${b}]`, `[${a}]`, `(,${a}),[${b},)`, `[${a},)`][i % 5]!,
      pairs[i + i % 3]?.[i % 2] ?? a!,
    ]);
  for (
    const [title, pairs] of [[`${real.length} published versions`, near], [
      "generated",
      generated,
    ]] as const
  ) {
    for (const question of Object.keys(OURS)) {
      compare(title, question, question.endsWith("range") ? ranges(pairs) : pairs);
    }
  }
}
