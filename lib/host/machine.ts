import { join } from "node:path";
import type { Machine } from "../checks/inspection.ts";
import { Roots } from "../jvm/roots.ts";
import { Zip } from "../jvm/zip.ts";
import { wrapperUrl } from "./central.ts";
import { DISK, sizeOf } from "./disk.ts";
import type { Invocation } from "./invocation.ts";
import { jdkFinder } from "./jdks.ts";
import { pieceReader } from "./pieces.ts";

/** The part of a machine that reads classes. */
export function classReaders(jdk?: string): Pick<Machine, "roots" | "jdks"> {
  const disk = { files: DISK, open: pieceReader() };
  return { roots: new Roots(disk), jdks: jdkFinder(disk, jdk) };
}

/** @param mavenVersion Stands in for that of the wrapper, which in turn does for the installed one. */
export function machineFor(invocation: Invocation, mavenVersion?: string, jdk?: string): Machine {
  const { mavenHome, projectFolder } = invocation;
  return {
    files: DISK,
    sizeOf,
    ...classReaders(jdk),
    maven() {
      const wrapped = /\/apache-maven-([^/]+)-bin\.[\w.]+$/.exec(wrapperUrl(projectFolder) ?? "")
        ?.[1];
      if (mavenVersion) return { version: mavenVersion, source: "--maven-version" };
      if (wrapped) return { version: wrapped, source: "the wrapper" };
      const installed = mavenHome && installedVersion(join(mavenHome, "lib"));
      return installed ? { version: installed, source: "the installation" } : undefined;
    },
  };
}

function installedVersion(lib: string): string | undefined {
  const inCore = (name: string) => /^maven-core-(.+)\.jar$/.exec(name)?.[1];
  const name = DISK.names(lib).find(inCore);
  // Debian's is a link named 3.x, to a file that says no more.
  return name && (name.endsWith("x.jar") ? versionInJar(join(lib, name)) : inCore(name));
}

function versionInJar(path: string): string | undefined {
  const bytes = new Zip(pieceReader()(path), path)
    .read("META-INF/maven/org.apache.maven/maven-core/pom.properties");
  return bytes && /^version=(\S+)/m.exec(new TextDecoder().decode(bytes))?.[1];
}
