import { testdata } from "../folder.ts";
import * as x from "../poms.ts";
import type { ExampleProject } from "../rule_examples.ts";
import { classFor } from "./dependency_situations.ts";
import { classes } from "./signature_situations.ts";
import { type Contents, published } from "./situations.ts";

/** A project that depends on some jars. */
function needing(jars: Record<string, Contents>): ExampleProject {
  const files = Object.entries(jars).flatMap(([id, jar]) =>
    Object.entries(published(id, "", { ".jar": jar }))
  );
  return {
    body: [x.dependencies(...Object.keys(jars))],
    files: Object.fromEntries(files.map(([path, data]) => [`repository/${path}`, data])),
  };
}

const JSON_JAR = { "org.example:json:1.5": { "org/example/Json.class": classFor(17) } };

/** The projects in which the examples of the libraries' rules run. */
export const EXTRA_EXAMPLES: Record<string, ExampleProject> = {
  banCircularDependencies: needing({ "com.acme:shop:0.9": {} }),
  banDuplicateClasses: needing({
    ...JSON_JAR,
    "org.example:json-all:1.0": { "org/example/Json.class": classFor(8) },
  }),
  checkSignatureRule: {
    files: {
      ...classes("target/classes/", "Uses$Suppressed"),
      "repository/org/codehaus/mojo/signature/java16/1.1/java16-1.1.signature": Deno.readFileSync(
        testdata("bytecode", "java6.signature"),
      ),
    },
  },
  enforceBytecodeVersion: needing(JSON_JAR),
  requireEncoding: {
    files: { "src/main/resources/shop.properties": Uint8Array.of(0x61, 0xFC, 10) },
  },
  restrictImports: {
    files: {
      "src/main/java/com/acme/Shop.java": "package com.acme;\nimport java.util.logging.Logger;\n",
    },
  },
};
