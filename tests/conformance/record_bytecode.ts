import { join } from "node:path";
import { classReaders } from "../../lib/host/machine.ts";
import type { ClassFile } from "../../lib/jvm/class_file/class_file.ts";
import { Tag } from "../../lib/jvm/class_file/constant_pool.ts";
import { classesIn, dotted } from "../../lib/jvm/names.ts";
import { Folder, testdata } from "../support/folder.ts";
import type { Skeleton } from "../support/jdk.ts";
import { linkCases } from "../support/link_cases.ts";
import { zipOf } from "../support/zip.ts";
import { forbiddenByTool, SNIFFER } from "./bytecode_tools.ts";
import { undefinedIn } from "./check_logs.ts";
import { compiled, linkErrors, writeLinkJars } from "./link_jars.ts";
import { classpathOfTool, fetched, outputOf, runJava } from "./maven.ts";

const FIXTURES = testdata("bytecode");
const ALLOWED = "demo.Uses$Allowed";

/** Compiles the fixtures of testdata/bytecode, and asks the JVM and the real tools about them. */
export function recordBytecode(): Record<string, unknown> {
  writeLinkJars(FIXTURES);
  const classes = compiled({
    "demo/Uses.java": Deno.readTextFileSync(join(FIXTURES, "src/demo/Uses.java")),
  });
  Deno.writeFileSync(join(FIXTURES, "uses.jar"), zipOf(classes));
  using folder = new Folder(classes);
  const jdk = skeletons();
  const [sniffer, signature] = [classpathOfTool(SNIFFER), join(FIXTURES, "java6.signature")];
  const java6 = fetched("org.codehaus.mojo.signature:java16:1.1:signature");
  outputOf(
    runJava("Sniff", sniffer, "cut", java6, signature, ...jdk.map(([, name]) => dotted(name))),
  );
  const errors = linkErrors(FIXTURES, "new.jar");
  return {
    links: linkCases().map(({ name }, i) => [name, errors[i]]),
    forbidden: forbiddenByTool(
      "-d",
      folder.root,
      "-f",
      join(FIXTURES, "forbidden.txt"),
      "-b",
      "jdk-non-portable",
      "--suppressannotation",
      ALLOWED,
    ),
    api: [
      ...new Set(
        undefinedIn(outputOf(runJava("Sniff", sniffer, "check", signature, folder.root, ALLOWED)))
          .map(({ key }) => key),
      ),
    ].sort(),
    signature: outputOf(runJava("Sniff", sniffer, "count", signature)).trim(),
    jdk,
  };
}

/** The JDK's classes that the fixtures name, with their ancestors and the members of those names. */
function skeletons(): Skeleton[] {
  const { roots, jdks } = classReaders();
  const [jdk] = jdks();
  const fixtures = ["app", "old", "new", "uses"].map((name) =>
    roots.at(join(FIXTURES, `${name}.jar`))
  )
    .flatMap((root) => root.classEntries().map((entry) => root.classAt(entry)!));
  const texts = new Set(
    fixtures.flatMap(({ pool }) =>
      [...pool.offsets.keys()].filter((i) => pool.tag(i) === Tag.utf8).map((i) => pool.text(i))
    ),
  );
  const names = new Set([...texts].flatMap((text) => [text, ...classesIn(text)]));
  const files: ClassFile[] = [];
  for (const name of names) {
    const file = /^[\w/$]+$/.test(name) ? jdk!.find(name) : undefined;
    if (file) files.push(file);
    for (const above of file ? [file.superName ?? name, ...file.interfaces] : []) names.add(above);
  }
  return files.sort((a, b) => a.name < b.name ? -1 : 1).map((file) => [
    file.access,
    file.name,
    file.superName ?? null,
    [...file.interfaces],
    [...file.fields, ...file.methods].filter(({ name, access }) => texts.has(name) && access & 5)
      .map(({ access, name, descriptor }) => `${access} ${name} ${descriptor}`),
  ]);
}
