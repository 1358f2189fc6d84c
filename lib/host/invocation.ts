import { dirname, join } from "node:path";
import {
  type Environment,
  modelOptionsGiven,
  systemProperty,
  type TrialJdk,
  withSettings,
} from "../model/environment.ts";
import { javaInVersionFiles } from "../model/java_version_files.ts";
import type { ModelNode } from "../model/node.ts";
import { firstGiven, type GivenOption } from "../model/options/given.ts";
import { pomAt } from "../model/pom_files.ts";
import type { ChosenMaven } from "../model/releases/choose.ts";
import { Secrets } from "../model/secrets.ts";
import { versionProperties } from "../model/version_properties.ts";
import { type Cache, NO_CACHE } from "../source/cache.ts";
import { type Files, foldersAbove } from "../source/files.ts";
import type { InputError, Warning } from "../source/input_error.ts";
import type { TreeOptions } from "../tree/read_tree.ts";
import { type Address, CENTRAL_PROPERTY, chosenCentral, installedCentral } from "./central.ts";
import { DISK, reasonOf } from "./disk.ts";
import type { Installations } from "./installations.ts";
import { jvmPropertiesAt, type JvmProperty, type Launch, launchAt } from "./launch.ts";
import { libraryPath } from "./library_path.ts";
import { PROBE } from "./probe.ts";
import { type SetUp, setUp } from "./set_up.ts";
import { type ChosenFile, chosenFiles } from "./settings_files.ts";
import { mayRead } from "./system.ts";
import { unfollowed } from "./unfollowed.ts";

/** Maven's options for reading a project from disk. */
export interface LoadOptions extends TreeOptions {
  /** As `-s`: the user's settings; `~/.m2/settings.xml` by default. */
  readonly settings?: string;
  /** As `-gs`: the global settings; the installed Maven's `conf/settings.xml` by default. */
  readonly globalSettings?: string;
  /** As `-t`: the user's toolchains; `~/.m2/toolchains.xml` by default. */
  readonly toolchains?: string;
  /** As `-gt`: the global toolchains; the installed Maven's `conf/toolchains.xml` by default. */
  readonly globalToolchains?: string;
  /** The Java version that activates profiles; by default the JDK's, or else a version file's. */
  readonly javaVersion?: string;
}

/** Maven's options for asking repositories. */
export interface RepositoryOptions {
  /** As `-o`. */
  readonly offline?: boolean;
  /** As `-U`: asks again for metadata, however fresh the cached copy is. */
  readonly refresh?: boolean;
  /** As `-nsu`: never asks again for metadata that is cached. */
  readonly noSnapshotUpdates?: boolean;
  /** As `-C` and `-c`: what a wrong or missing checksum does, whatever the repository says. */
  readonly checksumPolicy?: "fail" | "warn";
  /** As `-itr`: asks no repository that only a dependency's POM declares. */
  readonly ignoreTransitiveRepositories?: boolean;
}

/** What `mvn` would know before it reads a POM. */
export interface Invocation {
  readonly environment: Environment;
  /** Maven's options from every source, the one that wins first. */
  readonly options: readonly GivenOption[];
  /** The `-D`s of MAVEN_OPTS, `.mvn/jvm.config` and Java's variables, the one that wins last. */
  readonly jvmProperties: readonly JvmProperty[];
  /** The system properties and `env.*` before any `-D`, which no project can change. */
  readonly machineProperties: ReadonlyMap<string, string>;
  /** A user or system property as it would be without the project's `.mvn` folder. */
  ownProperty(name: string): string | undefined;
  readonly settings: ModelNode;
  /** The settings as they would be without the project's `.mvn` folder. */
  ownSettings(): ModelNode;
  /** The user's file, then the project's, then the global one. */
  readonly settingsFiles: readonly ChosenFile[];
  readonly toolchainsFiles: readonly ChosenFile[];
  extensionsFiles(): readonly ChosenFile[];
  readonly propertyFiles: SetUp["propertyFiles"];
  /** The address of `central` in the installed Maven, or else the wrapper's repository. */
  readonly builtInCentral?: Address;
  /** The address of `central` as it would be without the project. */
  ownCentral(): string | undefined;
  readonly offline: boolean;
  /** `-U` or `-nsu`. */
  readonly snapshotUpdates?: "force" | "none";
  /** `-UM` or `--metadata-update-policy`, and `-UA` or `--artifacts-update-policy`. */
  readonly updatePolicies: { readonly metadata?: string; readonly artifacts?: string };
  /** `-sadp true`: a dependency's missing or invalid POM is an error. */
  readonly strictDescriptors: boolean;
  /** `-C` or `-c`. */
  readonly checksumPolicy?: "fail" | "warn";
  readonly ignoreTransitiveRepositories: boolean;
  /** The folder that holds `.mvn`, or else the root POM's. */
  readonly projectFolder: string;
  readonly mavenHome?: string;
  readonly installations: Installations;
  /** What chose `environment.release`. */
  readonly mavenSource: ChosenMaven["source"];
  /** About the options. */
  readonly warnings: readonly Warning[];
}

export interface InvocationOptions extends LoadOptions, RepositoryOptions {
  readonly trialJdk?: TrialJdk;
  /** The typed options that Maven 3.9 does not have. */
  readonly laterOptions?: readonly GivenOption[];
  /** Where the search for `.mvn` starts, if a `-f` outside the command line has chosen the root. */
  readonly launchedAt?: string;
  /** For `doctor`: is told of each broken file or variable, which then counts as absent. */
  readonly onProblem?: (error: InputError) => void;
}

/** A script that may read only its project sees no `.mvn` above it, rather than failing there. */
export const PERMITTED_DISK: Files = {
  ...DISK,
  kind: (path) => path.endsWith(".mvn") && !mayRead(path) ? undefined : DISK.kind(path),
};

/** @param cacheOf A function, since the cache's folder is known only after the invocation. */
export function invocationFor(
  root: string,
  typed: InvocationOptions,
  files = PERMITTED_DISK,
  cacheOf: () => Cache = () => NO_CACHE,
): Invocation {
  const pom = pomAt(root, files) ?? join(root, "pom.xml");
  const launch = launchAt(typed.launchedAt ?? pom, optionsGiven(typed), files, typed);
  const { projectFolder, installations, chosen } = launch;
  const { system, maven } = installations;
  const java = system.has("java.version")
    ? undefined
    : javaInVersionFiles(foldersAbove(pom), (path) => mayRead(path) ? files.read(path) : undefined);
  if (java) system.set("java.specification.version", java.release);
  if (java?.version) system.set("java.version", java.version);
  const specification = system.get("java.specification.version");
  if (specification) {
    system.set("java.vm.specification.version", specification);
    system.set("java.class.version", `${44 + Number(specification.replace(/^1\./, ""))}.0`);
  }
  if (maven.home) {
    system.set("maven.home", maven.home);
    system.set("maven.conf", join(maven.home, "conf"));
  }
  const { release } = chosen;
  for (const [name, value] of versionProperties(release)) system.set(name, value);
  system.set("maven.multiModuleProjectDirectory", projectFolder);
  system.set("env.MAVEN_PROJECTBASEDIR", projectFolder);

  const { onProblem } = typed;
  const { properties: jvmProperties, warnings: jvmWarnings } = jvmPropertiesAt(launch, files);
  const installed = installedCentral(maven.home, cacheOf);
  const wrapped = maven.wrapper?.repository;
  const builtInCentral = installed || wrapped ? () => installed?.() || wrapped || "" : undefined;
  const folders = { root: launch.rootFolder, top: dirname(typed.launchedAt ?? pom) };
  const secrets = new Secrets();
  const parts = { launch, jvmProperties, release, folders, files, secrets, onProblem };
  const { options, environment, propertyFiles, settingsFiles, settings, warnings } = setUp({
    ...parts,
    builtInCentral,
  });
  let withoutProject: SetUp | undefined;
  // The project chooses the wrapper's address, so that is not the user's.
  const own = () =>
    withoutProject ??= setUp({
      ...parts,
      builtInCentral: installed,
      folders: { ...folders, withoutProject: true },
    });
  const choices = { options, environment, projectFolder, onProblem };

  const has = (name: string) => firstGiven(options, name) !== undefined;
  const valueOf = (name: string) => firstGiven(options, name)?.value;
  const policyFor = (kind: string) =>
    has(`update-${kind}`) ? "always" : valueOf(`${kind}-update-policy`);
  const rare = new Map<string, string | undefined>();
  const rareProperty = (name: string) =>
    name === "java.library.path"
      ? rare.getOrInsertComputed(name, () => libraryPath(system))
      : name === CENTRAL_PROPERTY && release.centralComesFrom !== "the super POM"
      ? builtInCentral?.()
      : undefined;
  return {
    environment: withSettings(
      {
        ...environment,
        rareProperty,
        startTime: new Date(),
        ignoreTransitiveRepositories: has("ignore-transitive-repositories"),
        javaRelease: java?.version ? undefined : java?.release,
        trialJdk: typed.trialJdk,
      },
      settings,
    ),
    options,
    jvmProperties,
    machineProperties: system,
    ownProperty: (name) => systemProperty(own().environment, name),
    settings,
    ownSettings: () => own().settings,
    settingsFiles,
    toolchainsFiles: chosenFiles("toolchains", choices),
    extensionsFiles: () => chosenFiles("extensions", choices),
    propertyFiles,
    builtInCentral,
    ownCentral: () => chosenCentral(own().environment, own().settings) ?? installed?.(),
    offline: has("offline") || settings.text("offline")?.toLowerCase() === "true",
    // -nsu wins over -U (`DefaultRepositorySystemSessionFactory`), and -C over -c (`MavenCli`).
    snapshotUpdates: has("no-snapshot-updates")
      ? "none"
      : has("update-snapshots")
      ? "force"
      : undefined,
    updatePolicies: { metadata: policyFor("metadata"), artifacts: policyFor("artifacts") },
    strictDescriptors: /^true$/i.test(valueOf("strict-artifact-descriptor-policy") ?? ""),
    checksumPolicy: has("strict-checksums") ? "fail" : has("lax-checksums") ? "warn" : undefined,
    ignoreTransitiveRepositories: has("ignore-transitive-repositories"),
    projectFolder,
    mavenHome: maven.home,
    installations,
    mavenSource: chosen.source,
    warnings: [
      ...chosen.warnings,
      ...launch.warnings,
      ...jvmWarnings,
      ...unreadSiblings(launch, dirname(pom)),
      ...warnings,
      ...unfollowed(environment, options, settings),
      ...settingsFiles.flatMap(({ path, unreachable }) =>
        unreachable
          ? {
            message: `cannot look for these settings (${
              reasonOf(unreachable.cause)
            }), so they count as absent`,
            at: { file: path },
          }
          : []
      ),
    ],
  };
}

/** Started in a module's folder, Maven 4 takes siblings from the last build (`ReactorReader`). */
function unreadSiblings({ chosen, rootFolder }: Launch, folder: string): Warning[] {
  if (!chosen.release.selectsSubtrees || folder === rootFolder) return [];
  const file = join(rootFolder, "target", "project-local-repo");
  if (!PROBE.kind(file)) return [];
  const message =
    "Maven would take the other modules from here, and pomtools takes them from the " +
    "repositories. Pass -pl . to take them from their POMs";
  return [{ message, at: { file } }];
}

/** A script's options, as if they stood on the command line. */
function optionsGiven(options: InvocationOptions): GivenOption[] {
  const byLongName = {
    "settings": options.settings,
    "global-settings": options.globalSettings,
    "toolchains": options.toolchains,
    "global-toolchains": options.globalToolchains,
    "non-recursive": options.recursive === false,
    "offline": options.offline,
    "update-snapshots": options.refresh,
    "no-snapshot-updates": options.noSnapshotUpdates,
    "strict-checksums": options.checksumPolicy === "fail",
    "lax-checksums": options.checksumPolicy === "warn",
    "ignore-transitive-repositories": options.ignoreTransitiveRepositories,
  };
  return [
    ...modelOptionsGiven(options),
    ...options.laterOptions ?? [],
    ...Object.entries(byLongName).flatMap(([name, value]): GivenOption | [] =>
      value === undefined || value === false
        ? []
        : { name, value: value === true ? undefined : value, source: "the command line" }
    ),
  ];
}
