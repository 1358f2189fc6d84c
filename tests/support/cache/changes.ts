// What may happen between two runs. Each change says what it did, for the report of a failure.
import { existsSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import * as x from "../poms.ts";
import {
  LIBRARIES,
  MARKERS,
  MODULES,
  PROFILES,
  PROPERTIES,
  SECTIONS,
  VARIABLES,
  VERSIONS,
} from "./sections.ts";
import { LOCAL, type RandomPom, type World } from "./world.ts";

type Change = (world: World) => string;

function edit(world: World, pom: RandomPom, sections = Object.keys(SECTIONS)): string {
  const section = world.dice.pick(sections);
  world.draw(pom, section);
  world.save(pom);
  return `${section} of ${pom.path}`;
}

/** Changes one version, and puts the time of modification back. */
function editUnseen(world: World, pom: RandomPom): string {
  const path = world.path(pom.path);
  if (!existsSync(path)) return "nothing";
  const { atime, mtime } = Deno.statSync(path);
  const section = world.dice.pick(["dependencies", "management", "properties"]);
  pom.sections[section] = pom.sections[section]!.replace(
    /(?<=>[a-e]<\/artifactId><version>|<[vw]>)\d/,
    (version) => String(Number(version) % VERSIONS.length + 1),
  );
  world.save(pom);
  Deno.utimeSync(path, atime!, mtime!);
  return `${section} of ${pom.path}, with the same size and mtime`;
}

/** The first modules are those that others need. */
const aModule = ({ dice, reactor }: World, among = MODULES.length) =>
  dice.pick(reactor.filter(({ name }) => MODULES.slice(0, among).includes(name)));

function setOption(world: World, name: string, ...choices: string[][]): string {
  world.options[name] = world.dice.pick(choices);
  return `${name}: ${world.options[name].join(" ")}`;
}

function settings({ dice, folder }: World): string {
  const extra = x.tags({ id: "extra", url: `file://${folder.path("extra")}` });
  const body = dice.pick([
    x.properties({ [dice.pick(PROPERTIES)]: dice.pick([...VERSIONS, "${env.LEVEL}"]) }),
    x.nest("repositories/repository", extra),
  ]);
  const active = x.nest("activeProfiles/activeProfile", dice.pick(["s", "s", ...PROFILES]));
  folder.write(
    "home/.m2/settings.xml",
    x.nest("settings", x.profiles(x.profile("s", body)), active),
  );
  return "settings.xml";
}

function installMaven(world: World): string {
  const { dice, folder } = world;
  const version = dice.pick(["3.9.6", "3.9.16", "3.10.2"]);
  const home = `maven-${dice.below(2)}`;
  rmSync(folder.path(home), { recursive: true, force: true });
  folder.write(`${home}/bin/mvn`, "");
  folder.write(`${home}/lib/maven-core-${version}.jar`, "");
  world.variables.MAVEN_HOME = folder.path(home);
  world.options.release = [];
  return `Maven ${version} in ${home}`;
}

const OF_POMS: readonly Change[] = [
  (world) => edit(world, aModule(world, 3), ["dependencies"]),
  (world) => edit(world, aModule(world, 3), ["comment"]),
  (world) => edit(world, world.reactor.find(({ name }) => name === "bom")!, ["management"]),
  (world) => edit(world, aModule(world)),
  (world) => `${edit(world, aModule(world))}, ${edit(world, aModule(world))}`,
  (world) => edit(world, world.dice.pick(world.reactor)),
  (world) => edit(world, world.dice.pick(world.reactor)),
  (world) => editUnseen(world, world.dice.pick(world.reactor)),
];

const OF_THE_REST: readonly Change[] = [
  () => "nothing",
  (world) => edit(world, world.dice.pick(world.published)),
  (world) =>
    edit(world, world.dice.pick(world.published.slice(0, 2)), ["management", "dependencies"]),
  (world) => editUnseen(world, world.dice.pick(world.published)),
  (world) => editUnseen(world, world.dice.pick(world.published.slice(0, 2))),
  (world) => {
    const pom = aModule(world);
    pom.version = world.dice.pick(["1", "1", "2"]);
    world.save(pom);
    return `${pom.name} has the version ${pom.version}`;
  },
  (world) => {
    const root = world.reactor[0]!;
    const module = x.nest("module", world.dice.pick(["m6", "m6", "base", "bom"]));
    root.fixed = root.fixed.includes(module)
      ? root.fixed.replace(module, "")
      : root.fixed.replace("<modules>", `<modules>${module}`);
    world.save(root);
    return `${module} comes or goes`;
  },
  repack,
  repack,
  repack,
  editBom,
  editBom,
  (world) => {
    const { name } = aModule(world);
    world.compile(name);
    return `the classes of ${name}`;
  },
  (world) => {
    const path = `${dirname(world.dice.pick(world.reactor).path)}/${world.dice.pick(MARKERS)}`;
    world.toggle(path, "");
    return `${path} comes or goes`;
  },
  (world) => {
    const repository = world.dice.pick([LOCAL, "remote", "extra"]);
    world.toggle(
      `${repository}/g/absent/1/absent-1.pom`,
      x.project("absent:1", x.dependencies("e:1")),
    );
    return `absent:1 comes or goes in ${repository}`;
  },
  (world) => {
    const { path, name, version } = world.dice.pick(world.published);
    const origin = world.dice.pick(["central", "central", "extra"]);
    world.toggle(`${dirname(path)}/_remote.repositories`, `${name}-${version}.pom>${origin}=\n`);
    return `the origin ${origin} of ${name}:${version} comes or goes`;
  },
  (world) => {
    const name = world.dice.pick(LIBRARIES);
    world.listVersions(name, VERSIONS.slice(0, 1 + world.dice.below(3)));
    return `the versions of ${name}`;
  },
  settings,
  (world) => {
    const line = world.dice.pick(["-Dv=3", "-Dflag", "-Pq"]);
    world.toggle("project/.mvn/maven.config", `${line}\n`);
    return `maven.config with ${line} comes or goes`;
  },
  (world) => {
    const extension = x.coordinates("kr.motd.maven:os-maven-plugin:1.7.1");
    world.toggle("project/.mvn/extensions.xml", x.nest("extensions/extension", extension));
    return "extensions.xml comes or goes";
  },
  (world) => {
    const name = world.dice.pick(["java.lang.Thread", "java.lang.String"]);
    world.folder.write("project/forbidden.txt", `${name}\n`);
    return `${name} is forbidden`;
  },
  (world) => setOption(world, "-D", [], ["-Dflag"], ["-Dv=2"], ["-Dw=3"], ["-Dos.name=plan9"]),
  (world) => setOption(world, "-P", [], ["-Pp"], ["-P!p"], ["-Pq,p"]),
  (world) => {
    const versions = ["3.8.8", "3.9.16", "3.10.2", "4.0.0-rc-7"];
    return setOption(world, "release", ...versions.map((one) => ["--maven-version", one]));
  },
  installMaven,
  setVariable,
  setVariable,
  ({ dice, variables }) => {
    variables.MAVEN_OPTS = dice.pick(["", "-Dflag=1", "-Dv=2"]);
    return `MAVEN_OPTS=${variables.MAVEN_OPTS}`;
  },
  ({ dice, variables, folder }) => {
    variables.JAVA_HOME = folder.path(`${dice.pick(["17", "21"])}/jdk`);
    return `JAVA_HOME=${variables.JAVA_HOME}`;
  },
  ({ dice, folder }) => {
    folder.write("17/jdk/release", `JAVA_VERSION="${dice.pick(["17", "21"])}.0.1"\n`);
    return "the JDK is replaced";
  },
];

function repack(world: World): string {
  const poms = world.dice.some(world.published.filter(({ name }) => LIBRARIES.includes(name)), 20);
  for (const pom of poms) world.pack(pom);
  return `the jars of ${poms.map(({ name, version }) => `${name}:${version}`)}`;
}

function editBom(world: World): string {
  return edit(world, world.published.find(({ name }) => name === "p-bom")!, ["management"]);
}

function setVariable({ dice, variables }: World): string {
  const name = dice.pick(VARIABLES);
  if (name in variables && dice.chance(50)) delete variables[name];
  else variables[name] = dice.pick(VERSIONS);
  return `${name}=${variables[name]}`;
}

function damageCache({ dice, database, folder }: World): string {
  if (!existsSync(database)) return "nothing";
  const older = folder.path("older.sqlite");
  const bytes = Deno.statSync(database).isFile ? Deno.readFileSync(database) : new Uint8Array();
  const replace = (content: Uint8Array) => {
    rmSync(database, { recursive: true });
    Deno.writeFileSync(database, content);
  };
  const flip = () => {
    for (let i = dice.below(20); i >= 0 && bytes.length > 0; i--) {
      bytes[dice.below(bytes.length)]! ^= 1 << dice.below(8);
    }
    replace(bytes);
  };
  const putBack = () => {
    if (existsSync(older)) replace(Deno.readFileSync(older));
    Deno.writeFileSync(older, bytes);
  };
  const [name, damage] = dice.pick(Object.entries({
    "has bits flipped": flip,
    "has more bits flipped": flip,
    "is cut short": () => replace(bytes.subarray(0, dice.below(bytes.length + 1))),
    "is garbage": () => replace(Uint8Array.from({ length: 5000 }, () => dice.below(256))),
    "is deleted": () => rmSync(database, { recursive: true }),
    "is swapped with an older copy": putBack,
    "is read-only": () => Deno.chmodSync(database, 0o500),
    "is a folder": () => {
      rmSync(database, { recursive: true });
      Deno.mkdirSync(database);
    },
  }));
  damage();
  return `the cache ${name}`;
}

export function changeSomething(world: World): string {
  const { dice } = world;
  if (dice.chance(6)) return damageCache(world);
  return dice.pick(dice.chance(55) ? OF_POMS : OF_THE_REST)(world);
}
