import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Folder } from "../folder.ts";
import { classOf, jdkFiles } from "../jdk.ts";
import * as x from "../poms.ts";
import { zipOf } from "../zip.ts";
import type { Dice } from "./dice.ts";
import {
  LIBRARIES,
  MODULES,
  ODDITIES,
  type Oddity,
  PLUGINS,
  SECTIONS,
  VERSIONS,
} from "./sections.ts";

export const LOCAL = "home/.m2/repository";

export interface RandomPom {
  readonly path: string;
  readonly name: string;
  readonly isPublished: boolean;
  version: string;
  /** What an edit of a section leaves alone. */
  fixed: string;
  readonly sections: Record<string, string>;
}

/** A random project, with its repositories, JDKs, options and variables, all in one folder. */
export class World implements Disposable {
  readonly folder = new Folder();
  readonly odd: ReadonlySet<Oddity>;
  readonly reactor: RandomPom[] = [];
  readonly published: RandomPom[] = [];
  readonly variables: Record<string, string>;
  /** Parts of the command line, each under a name by which a change replaces it. */
  readonly options: Record<string, string[]>;

  constructor(readonly dice: Dice) {
    this.odd = new Set(dice.some(ODDITIES, 4));
    this.variables = {
      HOME: this.path("home"),
      JAVA_HOME: this.path("17/jdk"),
      POMTOOLS_CACHE: this.path("cache"),
    };
    // The only repositories are folders, and no Maven is there to tell the address of central.
    this.options = {
      repositories: dice.chance(65) ? ["-o"] : ["--repository", `central::${this.url("remote")}`],
      release: ["--maven-version", dice.pick(["3.9.16", "3.9.16", "3.10.2", "4.0.0-rc-7"])],
    };
    for (const version of ["17", "21"]) {
      this.folder.write(`${version}/jdk/release`, `JAVA_VERSION="${version}.0.1"\n`);
      for (const [path, bytes] of Object.entries(jdkFiles())) {
        this.folder.write(`${version}/${path}`, bytes);
      }
    }
    this.folder.write("remote/README", "");
    this.folder.write("extra/README", "");
    this.folder.write("project/forbidden.txt", "java.lang.Thread\n");
    this.#publishAll();
    const others = ["base", "mid", "bom"];
    const listed = [...others, ...MODULES].map((name) => ({ name, rank: dice.below(100) }))
      .sort((a, b) => a.rank - b.rank).map(({ name }) => name);
    this.#add("project/pom.xml", "root:1", x.POM_PACKAGING + x.modules(...listed));
    for (const name of others) this.#add(`project/${name}/pom.xml`, `${name}:1`, x.POM_PACKAGING);
    for (const name of MODULES) {
      this.#add(`project/${name}/pom.xml`, `${name}:1`);
      this.compile(name);
    }
  }

  path(name: string): string {
    return this.folder.path(name);
  }

  url(name: string): string {
    return pathToFileURL(this.path(name)).href;
  }

  #publishAll(): void {
    const publish = (id: string, fixed = "") => {
      const [name, version] = id.split(":");
      return this.#add(`${LOCAL}/g/${name}/${version}/${name}-${version}.pom`, id, fixed);
    };
    publish("p-parent:1", x.POM_PACKAGING);
    publish("p-bom:1", x.POM_PACKAGING);
    publish("p-parent:2", x.POM_PACKAGING);
    this.listVersions("p-parent", ["1"]);
    this.listVersions("p-parent", ["2"], "extra");
    for (const name of LIBRARIES) {
      for (const version of VERSIONS) this.pack(publish(`${name}:${version}`));
      this.listVersions(name, ["1", "2"]);
      this.listVersions(name, ["3"], "extra");
    }
    const plain = (id: string, ...body: string[]) => {
      const [name, version] = id.split(":");
      const path = `${LOCAL}/g/${name}/${version}/${name}-${version}.pom`;
      this.folder.write(path, x.project(id, ...body));
      this.pack({ path, name: name! });
    };
    for (const id of Object.values(PLUGINS)) {
      const [group, name, version] = id.split(":") as [string, string, string];
      const folder = `${LOCAL}/${group.replaceAll(".", "/")}/${name}/${version}`;
      this.folder.write(`${folder}/${name}-${version}.pom`, x.project(id, x.dependencies("d:1")));
    }
    plain("snap:1-SNAPSHOT", x.dependencies("e:2"));
    plain("moved:1", x.nest("distributionManagement/relocation", x.coordinates("m1:1")));
    plain("invalid:1", x.dependencies("e:"));
    plain("extra:1", x.dependencies("e:3"));
    this.folder.write(
      `${LOCAL}/g/extra/1/_remote.repositories`,
      "extra-1.pom>extra=\nextra-1.jar>extra=\n",
    );
    for (const name of ["moved", "invalid", "extra", "absent"]) this.listVersions(name, ["1"]);
  }

  #add(path: string, id: string, fixed = ""): RandomPom {
    const [name, version] = id.split(":") as [string, string];
    const isPublished = path.endsWith(".pom");
    const pom = { path, name, version, isPublished, fixed, sections: {} };
    for (const section of Object.keys(SECTIONS)) this.draw(pom, section);
    this.save(pom);
    (isPublished ? this.published : this.reactor).push(pom);
    return pom;
  }

  draw(pom: RandomPom, section: string): void {
    const { dice, odd } = this;
    pom.sections[section] = SECTIONS[section]!({ ...pom, dice, odd, extraUrl: this.url("extra") });
  }

  save({ path, name, version, fixed, sections }: RandomPom): void {
    this.folder.write(path, x.project(`${name}:${version}`, ...Object.values(sections), fixed));
  }

  listVersions(name: string, versions: readonly string[], repository = "local"): void {
    const items = versions.map((version) => x.nest("version", version));
    this.folder.write(
      `${LOCAL}/g/${name}/maven-metadata-${repository}.xml`,
      x.nest("metadata/versioning/versions", ...items),
    );
  }

  /** Writes the jar beside a published POM. */
  pack({ path, name }: Pick<RandomPom, "path" | "name">): void {
    const classes = [name, ...this.dice.some(["Shared", "Base"], 1)];
    this.folder.write(
      path.replace(/pom$/, "jar"),
      zipOf(Object.fromEntries(classes.map((one) => [`g/${one}.class`, this.#class(one)]))),
    );
  }

  compile(name: string): void {
    this.folder.write(`project/${name}/target/classes/g/${name}.class`, this.#class(name));
  }

  #class(name: string): Uint8Array {
    const { dice } = this;
    const bases = ["java/lang/Object", "java/lang/Thread", "g/Base", "g/e"];
    const base = name === "Base" || name === "e" ? bases[0]! : dice.pick(bases);
    const members = dice.some(["1 size I", "1 name Ljava/lang/String;"], 2);
    return classOf([0x21, `g/${name}`, base, [], members], dice.pick([52, 52, 61]));
  }

  /** Removes a file, or writes it if it is not there. */
  toggle(name: string, content: string | Uint8Array): void {
    if (existsSync(this.path(name))) Deno.removeSync(this.path(name));
    else this.folder.write(name, content);
  }

  get database(): string {
    return join(this.variables.POMTOOLS_CACHE!, "computed.sqlite");
  }

  [Symbol.dispose](): void {
    this.folder[Symbol.dispose]();
  }
}
