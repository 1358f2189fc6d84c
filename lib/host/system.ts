import { basename, delimiter, dirname, join, sep } from "node:path";
import { InputError } from "../source/input_error.ts";
import { Source } from "../source/source.ts";
import { DISK } from "./disk.ts";

const OS_NAMES: Partial<Record<typeof Deno.build.os, string>> = {
  linux: "Linux",
  darwin: "Mac OS X",
  windows: "Windows 11",
  freebsd: "FreeBSD",
};

/** A script without the permission gets no prompt: it just sees less of the machine. */
function mayUse(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

export function mayRead(path: string): boolean {
  return mayUse({ name: "read", path });
}

export function mayWrite(path: string): boolean {
  return mayUse({ name: "write", path });
}

export function environmentVariables(): Readonly<Record<string, string>> {
  if (!mayUse({ name: "env" })) return {};
  const variables = Object.entries(Deno.env.toObject());
  const fold = (name: string) => Deno.build.os === "windows" ? name.toUpperCase() : name;
  return Object.fromEntries(variables.map(([name, value]) => [fold(name), value]));
}

/** The folder above the `bin` that holds a program on the PATH. */
export function homeOfProgram(names: readonly string[]): string | undefined {
  if (!mayUse({ name: "read" })) return undefined;
  const program = (environmentVariables().PATH ?? "").split(delimiter).filter(Boolean)
    .flatMap((folder) => names.map((name) => join(folder, name))).find(isReachableFile);
  return program && dirname(dirname(DISK.identity(program)));
}

function isReachableFile(path: string): boolean {
  try {
    return DISK.kind(path) === "file";
  } catch {
    return false;
  }
}

/** The system properties that a JVM on this machine would have, found without starting one. */
export function systemProperties(javaVersion?: string): Map<string, string> {
  if (javaVersion !== undefined && !/^\d/.test(javaVersion)) {
    throw new InputError(`"${javaVersion}" is not a Java version`, {
      hint: "Write 21, 17.0.9 or the like.",
    });
  }
  const variables = environmentVariables();
  const { os, arch } = Deno.build;
  const home = variables.HOME ?? variables.USERPROFILE;
  const known = {
    "os.name": OS_NAMES[os] ?? os,
    "os.arch": arch === "x86_64" && os !== "darwin" ? "amd64" : arch,
    "os.version": mayUse({ name: "sys", kind: "osRelease" }) ? Deno.osRelease() : undefined,
    "sun.arch.data.model": "64",
    "sun.cpu.endian": "little",
    "file.separator": sep,
    "path.separator": delimiter,
    "line.separator": os === "windows" ? "\r\n" : "\n",
    "user.home": home,
    "user.name": variables.USER ?? variables.USERNAME ?? variables.LOGNAME ??
      (home && basename(home)),
    "java.io.tmpdir": os === "linux" ? "/tmp" : variables.TMPDIR ?? variables.TEMP,
    "user.dir": Deno.cwd(),
    ...javaProperties(variables.JAVA_HOME || homeOfProgram(["java", "java.exe"])),
    ...javaVersion && versionProperties(javaVersion),
  };
  return new Map([
    ...Object.entries(variables).map(([name, value]) => [`env.${name}`, value] as const),
    ...Object.entries(known).filter((entry): entry is [string, string] => entry[1] !== undefined),
  ]);
}

function javaProperties(home: string | undefined): Record<string, string | undefined> {
  if (!home || !mayUse({ name: "read" })) return {};
  // Java 8 keeps `java` in jre/bin too, and `release` one folder up from there.
  const path = [join(home, "release"), join(home, "..", "release")].find((one) =>
    DISK.kind(one) === "file"
  );
  if (!path) return {};
  const { text } = new Source(path, DISK.read(path)!);
  const field = (name: string) => new RegExp(`^${name}="?([^"\r\n]*)`, "m").exec(text)?.[1];
  return {
    "java.home": DISK.identity(home),
    ...versionProperties(field("JAVA_VERSION")),
    "java.vendor": field("IMPLEMENTOR"),
    "java.runtime.version": field("JAVA_RUNTIME_VERSION"),
    "java.vm.version": field("JAVA_RUNTIME_VERSION"),
    "java.vm.vendor": field("IMPLEMENTOR"),
  };
}

function versionProperties(given: string | undefined): Record<string, string | undefined> {
  // Java 8 and older call themselves 1.8 and so on.
  const version = given?.replace(/^[5-8]\b/, "1.$&");
  return {
    "java.version": version,
    "java.specification.version": version?.match(/^(1\.)?\d+/)?.[0],
  };
}
