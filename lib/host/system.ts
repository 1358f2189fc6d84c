import { basename, delimiter, sep } from "node:path";
import { InputError } from "../source/input_error.ts";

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

export function mayReadAll(): boolean {
  return mayUse({ name: "read" });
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

/** The user's home in the password database, which is where a JVM takes `user.home` from. */
export function accountHome(): string | undefined {
  if (!mayUse({ name: "sys" })) return undefined;
  try {
    return process.getBuiltinModule("node:os").userInfo().homedir || undefined;
  } catch {
    // A container may run under a number that has no account.
    return undefined;
  }
}

/**
 * The system properties that a JVM on this machine would have, found without starting one.
 *
 * @param variables The JVM's environment.
 * @param jdk The JDK's home and its `release` file.
 */
export function systemProperties(
  variables: Readonly<Record<string, string>>,
  jdk: { readonly home?: string; readonly release?: string },
  javaVersion?: string,
): Map<string, string> {
  if (javaVersion !== undefined && !/^\d/.test(javaVersion)) {
    throw new InputError(`"${javaVersion}" is not a Java version`, {
      hint: "Write 21, 17.0.9 or the like.",
    });
  }
  const { os, arch } = Deno.build;
  const home = variables.HOME || variables.USERPROFILE || accountHome();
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
    ...jdk.release !== undefined && { "java.home": jdk.home, ...javaProperties(jdk.release) },
    ...javaVersion && versionProperties(javaVersion),
  };
  return new Map([
    ...Object.entries(variables).map(([name, value]) => [`env.${name}`, value] as const),
    ...Object.entries(known).filter((entry): entry is [string, string] => entry[1] !== undefined),
  ]);
}

function javaProperties(release: string): Record<string, string | undefined> {
  const field = (name: string) => new RegExp(`^${name}="?([^"\r\n]*)`, "m").exec(release)?.[1];
  return {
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
