import { Buffer } from "node:buffer";
import { basename, join } from "node:path";
import { crc32 } from "node:zlib";
import { classReaders } from "../../lib/host/machine.ts";
import { annotationsOn } from "../../lib/jvm/class_file/annotations.ts";
import { Access, ClassFile } from "../../lib/jvm/class_file/class_file.ts";
import { Code } from "../../lib/jvm/class_file/code.ts";
import { type Use, useReader } from "../../lib/jvm/class_file/uses.ts";
import { readWhole } from "../support/bytecode.ts";
import { filesIn } from "../support/folder.ts";
import { classpathOfTool, LOCAL_REPOSITORY, outputOf, runJava, scratchFolder } from "./maven.ts";
import { attempt, Tally } from "./tally.ts";

const ASM = "org.ow2.asm:asm-tree:9.9.1";
/** The local repository is sampled, to at most this many jars at even steps in the order of paths. */
const MAX_JARS = 300;

/** Our reader of class files against ASM, on published jars and on the JDKs that are given. */
export async function classesSuite(jdks: readonly string[]): Promise<void> {
  const jars = filesIn(LOCAL_REPOSITORY).filter((name) => name.endsWith(".jar"));
  const step = Math.ceil(jars.length / MAX_JARS);
  const paths = [...jdks, ...jars.filter((_, i) => i % step === 0)];
  using scratch = scratchFolder();
  const list = join(scratch.path, "paths");
  Deno.writeTextFileSync(list, paths.join("\n"));
  const answers = outputOf(runJava("ReadClasses", classpathOfTool(ASM), list)).split(/^# .*\n/m);
  const tally = new Tally("Classes read as ASM reads them");
  for (const [i, path] of paths.entries()) {
    const theirs = answers[i + 1]!.split("\n").filter(Boolean);
    const ours = await attempt(() => checksumsIn(path, jdks.includes(path)));
    if (theirs[0] === "refused") tally.leaveOut(basename(path), "Java cannot open it");
    else compareClasses(tally, basename(path), typeof ours === "string" ? [ours] : ours, theirs);
  }
  tally.report(`${jdks.length} JDKs, and ${paths.length - jdks.length} of ${jars.length} jars`);
}

/** Each line is an entry and its checksum. */
export function compareClasses(
  tally: Tally,
  name: string,
  ours: readonly string[],
  theirs: readonly string[],
): void {
  const byEntry = (lines: readonly string[]) =>
    Map.groupBy(lines.toSorted(), (line) => line.replace(/ \S+$/, ""));
  const our = byEntry(ours);
  const their = byEntry(theirs);
  for (const entry of new Set([...our.keys(), ...their.keys()])) {
    const label = `${name} ${entry}`;
    if (their.get(entry)?.[0]?.endsWith(" refused")) tally.leaveOut(label, "ASM refuses it");
    // No check reads a module's descriptor as a class.
    else if (basename(entry) === "module-info.class") tally.leaveOut(name, "it is a module-info");
    else tally.compare(label, our.get(entry), their.get(entry));
  }
}

function checksumsIn(path: string, isJdk: boolean): string[] {
  const { roots, jdks } = classReaders(path);
  return (isJdk ? [...jdks()][0]!.roots : [roots.at(path)]).flatMap((root) =>
    root.classEntries().map((entry) => {
      try {
        const file = new ClassFile(root.archive.read(entry)!, entry);
        readWhole(file);
        const checksum = crc32(Buffer.from(outlineOf(file), "utf16le"));
        return `${isJdk ? file.name + ".class" : entry} ${checksum}`;
      } catch {
        return `${entry} unreadable`;
      }
    })
  );
}

/** A class's header, members, annotations and handlers, and all that its instructions refer to. */
function outlineOf(file: ClassFile): string {
  const flags = (access: number) => access & ~Access.synthetic;
  const usesOf = useReader(file);
  const words = [file.major, flags(file.access), file.name];
  if (file.superName) words.push(file.superName);
  words.push(...file.interfaces, ...annotationsOn(file, file));
  for (const member of [...file.fields, ...file.methods]) {
    words.push(flags(member.access), member.name, member.descriptor);
    words.push(...annotationsOn(file, member));
    const code = Code.of(file, member);
    for (const { type } of code?.handlers ?? []) words.push(type ?? "finally");
    code?.scan((op, index) => words.push(...usesOf(op, index).flatMap(wordsOf)));
  }
  return words.join(" ");
}

function wordsOf(use: Use): (string | number)[] {
  if (use.kind === "class") return [use.op, use.name];
  if (use.kind === "types") return [use.descriptor];
  if (use.kind === "lambda") return [];
  return [use.op, use.member.owner, use.member.name, use.member.descriptor];
}
