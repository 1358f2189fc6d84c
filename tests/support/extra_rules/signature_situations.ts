import { Zip } from "../../../lib/jvm/zip.ts";
import { testdata } from "../folder.ts";
import { LATIN_1 } from "../../../lib/source/encoding.ts";
import { list } from "../enforcer_cases.ts";
import * as x from "../poms.ts";
import { type Contents, type Family, published, type Situation } from "./situations.ts";

const USES = new Zip(Deno.readFileSync(testdata("bytecode", "uses.jar")), "uses.jar");
const RECORD = "Uses$Pair";

/** The fixture's classes whose names start so, as Java 8's, which every release can read. */
export function classes(folder: string, start: string): Contents {
  const names = [...USES.names()].filter((name) => name.startsWith(`demo/${start}`));
  return Object.fromEntries(
    names.filter((name) => !name.includes(RECORD))
      .map((name) => [folder + name, forJava8(USES.read(name)!)]),
  );
}

/** A reader passes over an attribute whose name it does not know. */
function forJava8(bytes: Uint8Array): Uint8Array {
  const text = LATIN_1.decode(bytes.with(7, 52)).replace(/Nest(?=Host|Members)/g, "None");
  return LATIN_1.encode(text)!;
}

const RULE = "org.codehaus.mojo.animal_sniffer.enforcer.CheckSignatureRule";
/** It calls `String#repeat`, which Java 6 lacks. */
const SUPPRESSED = "Uses$Suppressed";
/** It needs classes of the JDK that the small signature file lacks. */
const STAMP = "Uses$Stamp";

function sniffing(configuration = "", body = "", files = classes("target/classes/", SUPPRESSED)) {
  const signature = configuration.includes("<signature>")
    ? ""
    : x.nest("signature", x.coordinates("java6:1"));
  const rule =
    `<checkSignatureRule implementation="${RULE}">${signature}${configuration}</checkSignatureRule>`;
  return { rule, body, files, phase: "test-compile" } satisfies Situation;
}

const UNVERSIONED = x.nest("signature", x.coordinates("java6"));
const IN_TESTS = classes("target/test-classes/", SUPPRESSED);

export const SIGNATURES: Family = {
  artifact: "org.codehaus.mojo:animal-sniffer-enforcer-rule",
  releases: ["1.16", "1.18", "1.19", "1.20", "1.23", "1.24", "1.27"],
  repository: {
    "g/java6/1/java6-1.signature": Deno.readFileSync(testdata("bytecode", "java6.signature")),
    ...published("library:1", "", { ".jar": classes("", "Uses") }),
  },
  situations: {
    "too new": sniffing(),
    "no classes": sniffing("", "", {}),
    "old enough": sniffing("", "", classes("target/classes/", STAMP)),
    "ignored": sniffing(list("ignores", "java.lang.String")),
    "ignored package": sniffing(list("ignores", "java.lang.*")),
    "ignored, another": sniffing(list("ignores", "java.util.*")),
    "annotated": sniffing(list("annotations", "demo.Uses$Allowed")),
    "in tests": sniffing("", "", IN_TESTS),
    "in checked tests": sniffing(x.tags({ checkTestClasses: "true" }), "", IN_TESTS),
    "managed version": sniffing(UNVERSIONED, x.managed("java6:1")),
    "no version": sniffing(UNVERSIONED),
    "no signature": { rule: `<checkSignatureRule implementation="${RULE}"/>` },
    "skip": sniffing(x.tags({ skip: "true" })),
    "skip by property": sniffing("", x.properties({ "animal.sniffer.skip": "true" })),
    "level": sniffing(x.tags({ level: "WARN" })),
    "without its class": {
      ...sniffing(),
      rule: sniffing().rule.replace(/ implementation=".*?"/, ""),
    },
    "by another name": {
      ...sniffing(),
      rule: sniffing().rule.replaceAll("checkSignatureRule", "api"),
    },
    ...Object.fromEntries(
      Object.entries({
        "a library's class": "",
        "a library's class, not ignored": x.tags({ ignoreDependencies: "false" }),
        "a library's class, excluded": list("excludeDependencies", "g:library"),
      }).map(([name, configuration]) => [
        name,
        sniffing(
          configuration + list("ignores", "java.*", "com.*"),
          x.dependencies("library:1"),
          classes("target/classes/", "Uses.class"),
        ),
      ]),
    ),
  },
  blamedIn: () => [],
  blamedBy: () => [],
};
