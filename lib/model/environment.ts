import type { Location } from "../source/input_error.ts";
import type { Source } from "../source/source.ts";
import type { ModelNode } from "./node.ts";
import { type GivenOption, valuesGiven } from "./options/given.ts";
import { PropertyView } from "./property_view.ts";
import { DEFAULT_RELEASE, type MavenRelease } from "./releases/release.ts";
import type { Secrets } from "./secrets.ts";

/** A `-D` property, or an entry of a maven-user.properties. */
export interface UserProperty {
  readonly value: string;
  /** Where the value is written, if that is in the project's `.mvn/maven.config` or property files. */
  readonly written?: {
    readonly source: Source;
    readonly start: number;
    readonly end: number;
    readonly isInPropertyFile?: boolean;
  };
  /** Set for every entry of a property file, also if it cannot be edited. */
  readonly at?: Location;
}

/** All that a model depends on besides POMs. */
export interface Environment {
  readonly release: MavenRelease;
  readonly userProperties: ReadonlyMap<string, UserProperty>;
  /** What a JVM would know, such as `java.version` and `os.name`, and `env.*`. */
  readonly systemProperties: ReadonlyMap<string, string>;
  /** System properties that are too costly to work out unless a POM uses them. */
  readonly rareProperty?: (name: string) => string | undefined;
  readonly activeProfiles: ReadonlySet<string>;
  readonly inactiveProfiles: ReadonlySet<string>;
  /** The ids of `-P` that must exist, whether they are turned on or off. */
  readonly requiredProfiles?: ReadonlySet<string>;
  /** The profiles of settings.xml, active or not. */
  readonly settingsProfiles: readonly ModelNode[];
  /** The `<repositories>` and `<pluginRepositories>` that settings.xml has outside its profiles. */
  readonly settingsRepositories?: ModelNode;
  /** Turns one profile of one POM on or off, whatever its conditions, to try out another build. */
  readonly forcedProfile?: (
    pom: ModelNode,
    profile: ModelNode,
    isProject: boolean,
  ) => boolean | undefined;
  /** As `-b`. */
  readonly builder?: string;
  /** As `-itr`. */
  readonly ignoreTransitiveRepositories?: boolean;
  /** Set in the environment of dependencies under `-itr`: their `<repositories>` do not count. */
  readonly ignoresRepositories?: boolean;
  readonly startTime?: Date;
  /** Is told when a placeholder takes its value from `startTime`. */
  readonly onTimeRead?: () => void;
  /** Is given each build time stamp that would be different at another time of the day. */
  readonly onTimeOfDay?: (text: string) => void;
  /** The nearest folder, from this one up, that is marked as a project's root. */
  readonly findRoot?: (folder: string) => string | undefined;
  /** `session.topDirectory` and `session.rootDirectory`, if the release's plugins can ask for them. */
  readonly sessionFolders?: ReadonlyMap<string, string>;
  /** Follows the user's secrets, in a run that may ask repositories. */
  readonly secrets?: Secrets;
  /** Such as `17`, if a version file names the Java release but not the whole `java.version`. */
  readonly javaRelease?: string;
  readonly trialJdk?: TrialJdk;
}

/** With no JDK, a version to try for the `<jdk>` conditions. It sets no property. */
export interface TrialJdk {
  readonly version: string;
  /** Is given each condition that this version had to decide, with its element. */
  readonly conditions: Map<string, ModelNode>;
}

/** Maven's options that shape a model. */
export interface ModelOptions {
  /** As `-D`. */
  readonly properties?: Readonly<Record<string, string>>;
  /** As `-P`: ids to turn on, or with `!` in front to turn off. */
  readonly profiles?: readonly string[];
}

/** A script's options, as if they stood on the command line. */
export function modelOptionsGiven({ properties = {}, profiles = [] }: ModelOptions): GivenOption[] {
  const source = "the command line";
  return [
    ...Object.entries(properties).map(([name, value]): GivenOption => (
      { name: "define", value: `${name}=${value}`, source }
    )),
    ...profiles.map((value): GivenOption => ({ name: "activate-profiles", value, source })),
  ];
}

/** The last `-D` of a name wins, and those of `.mvn/maven.config`, then `--at-file`, count as first. */
export function userPropertiesOf(options: readonly GivenOption[]): Map<string, UserProperty> {
  const weakness = ({ source }: GivenOption) => ["--at-file", ".mvn/maven.config"].indexOf(source);
  return new Map(
    options.filter(({ name }) => name === "define")
      .toSorted((a, b) => weakness(b) - weakness(a))
      .map(({ value: definition = "", written }) => {
        const [name, value] = splitProperty(definition);
        if (!written || !definition.includes("=")) return [name, { value }];
        const end = written.start + definition.length;
        return [name, { value, written: { ...written, start: end - value.length, end } }];
      }),
  );
}

export function environmentOf(
  options: readonly GivenOption[],
  systemProperties: ReadonlyMap<string, string>,
  release = DEFAULT_RELEASE,
): Environment {
  const userProperties = userPropertiesOf(options);
  const profiles = valuesGiven(options, "activate-profiles")
    .flatMap((list) => list.split(",")).map((id) => id.trim()).filter((id) => id !== "");
  const marks = release.unknownProfile === "warns" ? /^[!+-]/ : /^[!+-]?\??/;
  const ids = (off: boolean) =>
    new Set(
      profiles.filter((id) => /^[!-]/.test(id) === off).map((id) => id.replace(marks, "")),
    );
  const required = release.unknownProfile === "fails without ?"
    ? profiles.filter((id) => !/^[!+-]?\?/.test(id)).map((id) => id.replace(marks, ""))
    : [];
  return {
    release,
    userProperties,
    systemProperties,
    activeProfiles: ids(false),
    inactiveProfiles: ids(true),
    requiredProfiles: new Set(required),
    settingsProfiles: [],
    builder: valuesGiven(options, "builder")[0],
  };
}

export function withSettings(environment: Environment, settings: ModelNode): Environment {
  const active = settings.list("activeProfiles").map(({ value }) => value!);
  return {
    ...environment,
    activeProfiles: new Set([...environment.activeProfiles, ...active]),
    settingsProfiles: settings.list("profiles"),
    settingsRepositories: settings.only("repositories", "pluginRepositories"),
  };
}

/** Adds the properties of profiles as if they were given with `-D`, which still beats them. */
export function withPropertiesOf(
  environment: Environment,
  profiles: readonly ModelNode[],
): Environment {
  const added = profiles.flatMap((profile) => profile.list("properties"))
    .map(({ name, value }) => [name, { value: value! }] as const);
  if (added.length === 0) return environment;
  return { ...environment, userProperties: new Map([...added, ...environment.userProperties]) };
}

/**
 * The environment of a dependency's POM, in which `-D` counts as a system property and so loses to
 * the POM's own properties (DefaultArtifactDescriptorReader#loadPom, MNG-7563).
 */
export function forDependencies(environment: Environment): Environment {
  const given = new Map([...environment.userProperties].map(([name, { value }]) => [name, value]));
  const systemProperties = new PropertyView(environment.systemProperties, given);
  return {
    ...environment,
    ignoresRepositories: environment.ignoreTransitiveRepositories,
    userProperties: new Map(),
    systemProperties,
  };
}

/** A property as Java's `System.getProperty` gives it under Maven: `-D` wins. */
export function systemProperty(environment: Environment, name: string): string | undefined {
  return environment.userProperties.get(name)?.value ?? environment.systemProperties.get(name);
}

/** Reads `name=value`; a name alone means `true`. */
export function splitProperty(definition: string): [name: string, value: string] {
  const equals = definition.indexOf("=");
  if (equals <= 0) return [definition.trim(), "true"];
  return [definition.slice(0, equals).trim(), definition.slice(equals + 1)];
}
