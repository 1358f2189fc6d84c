// As a program, compares fresh patterns with the JDKs:
// deno run -A tests/conformance/record_patterns.ts SEED COUNT
import { delimiter, join } from "node:path";
import { testdata } from "../support/folder.ts";
import { agreementOn, type PatternRow } from "../support/pattern_table.ts";
import { outputOf, run, scratchFolder } from "./maven.ts";
import { generatedPatterns } from "./pattern_generator.ts";

type Question = [pattern: string, texts: string[]];

/** Asks each JDK once. `JDKS` lists their folders, as `PATH` does; without it, `java` is asked. */
export function askJdks(questions: readonly Question[]): PatternRow[] {
  const javas = Deno.env.get("JDKS")?.split(delimiter).map((home) => join(home, "bin", "java")) ??
    ["java"];
  using scratch = scratchFolder();
  const file = join(scratch.path, "questions");
  const lines = questions.map((row) => `${row.flat().map(encodeURIComponent).join("\t")}\n`);
  Deno.writeTextFileSync(file, lines.join(""));
  const program = join(import.meta.dirname!, "java", "Patterns.java");
  const outputs = javas.map((java) => outputOf(run(java, [program, file])).split("\n"));
  return questions.map(([pattern, texts], row) => {
    const answers = outputs.map((output) => output[row]!);
    if (answers.includes("invalid")) return [pattern, texts, "invalid"];
    const shared = [...answers[0]!].map((letter, i) =>
      answers.every((other) => other[i] === letter) ? letter : "?"
    );
    return [pattern, texts, shared.join("")];
  });
}

/** The patterns that were written for the table or found in published POMs stay, and are asked again. */
export function recordPatterns(): Record<string, PatternRow[]> {
  const earlier: Record<string, PatternRow[]> = JSON.parse(
    Deno.readTextFileSync(testdata("recorded", "patterns.json")),
  );
  const kept = (name: string) =>
    earlier[name]!.map(([pattern, texts]): Question => [pattern, texts]);
  const written = kept("written");
  const published = kept("published");
  const rows = askJdks([...written, ...published, ...generatedPatterns(1, 3000)]);
  return {
    written: rows.splice(0, written.length),
    published: rows.splice(0, published.length),
    generated: rows,
  };
}

if (import.meta.main) {
  const [seed = 2, count = 20_000] = Deno.args.map(Number);
  const byAgreement = Map.groupBy(askJdks(generatedPatterns(seed, count)), agreementOn);
  for (const row of byAgreement.get("misreads") ?? []) console.log(JSON.stringify(row));
  for (const [agreement, rows] of byAgreement) console.log(`${agreement}: ${rows.length}`);
  Deno.exitCode = byAgreement.has("misreads") ? 1 : 0;
}
