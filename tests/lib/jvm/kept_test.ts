import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { collisionsIn, isEqualIn } from "../../../lib/checks/bytecode/collisions.ts";
import { bundledSignatures } from "../../../lib/checks/forbidden/bundled.ts";
import { openCache } from "../../../lib/host/cache/open_cache.ts";
import { DISK } from "../../../lib/host/disk.ts";
import { pieceReader } from "../../../lib/host/pieces.ts";
import { apiClass } from "../../../lib/jvm/api/api.ts";
import { keptApi } from "../../../lib/jvm/api/kept_api.ts";
import { writeSignatureFile } from "../../../lib/jvm/api/serialized_writer.ts";
import { readSignatureFile } from "../../../lib/jvm/api/signature_file.ts";
import { ClassPath } from "../../../lib/jvm/class_path.ts";
import { Jdk } from "../../../lib/jvm/jdk/jdk.ts";
import { keptBrokenLinks } from "../../../lib/jvm/linking/kept_walk.ts";
import { Linker } from "../../../lib/jvm/linking/linker.ts";
import { Memos } from "../../../lib/jvm/memo.ts";
import { hashOf } from "../../../lib/jvm/name_table.ts";
import { OBJECT } from "../../../lib/jvm/names.ts";
import { type Disk, Roots } from "../../../lib/jvm/roots.ts";
import { Zip } from "../../../lib/jvm/zip.ts";
import { type Cache, NO_CACHE } from "../../../lib/source/cache.ts";
import { text, utf8 } from "../../support/changes.ts";
import { Folder } from "../../support/folder.ts";
import { classOf, imageOf } from "../../support/jdk.ts";
import { zipOf } from "../../support/zip.ts";

const SECRET = "hunter2";
/** Two names with one hash. */
const TWINS = ["1lcsa3", "37ss1r"];

const classFile = (name: string, ...members: string[]) => classOf([1, name, OBJECT, [], members]);
const jarOf = (name: string, ...members: string[]) =>
  zipOf({ [`${name}.class`]: classFile(name, ...members) });

/** Files whose times of change do not count, so that no test has to wait for a stamp. */
class Runs extends Folder {
  /** The files that the last run has read from. */
  touched = new Set<string>();
  readonly #edits = new Map<string, number>();
  readonly unstamped = new Set<string>();

  replace(name: string, content: Uint8Array): void {
    this.write(name, content);
    this.#edits.set(this.path(name), (this.#edits.get(this.path(name)) ?? 0) + 1);
  }

  /** The job's result or error, which must be the same without a cache, and twice with one. */
  answer<T>(job: (roots: Roots) => T): T | string {
    const expected = this.#run(job, NO_CACHE);
    for (const run of ["first", "second"]) {
      const cache = openCache(this.home, (json) => json.includes(SECRET));
      const stampOf = (path: string) =>
        DISK.kind(path) === "file" && !this.unstamped.has(path)
          ? String(this.#edits.get(path))
          : undefined;
      assert.deepEqual(this.#run(job, { ...cache, stampOf }), expected, `the ${run} cached run`);
    }
    return expected;
  }

  #run<T>(job: (roots: Roots) => T, cache: Cache): T | string {
    this.touched = new Set();
    const open = pieceReader();
    const disk: Disk = {
      files: DISK,
      memos: new Memos(cache),
      open: (path) => {
        const source = open(path);
        const read = (start: number, length: number) => {
          this.touched.add(path.slice(this.root.length + 1));
          return source.read(start, length);
        };
        return { size: source.size, read };
      },
    };
    try {
      return job(new Roots(disk));
    } catch (error) {
      return (error as Error).message;
    } finally {
      cache.save();
    }
  }

  fieldsOf(name: string, jars: string[], release = 17) {
    return this.answer((roots) =>
      new ClassPath(jars.map((jar) => roots.at(this.path(jar))), release).find(name)
        ?.file.fields.map((field) => field.name)
    );
  }
}

const test = (name: string, fn: () => void | Promise<void>) =>
  // A reader of pieces leaves its files open until the process ends.
  Deno.test({ name, fn, sanitizeResources: false });

test("a second run opens only the jar that has the class, and sees a changed jar", () => {
  using runs = new Runs({ "a.jar": jarOf("a/A"), "b.jar": jarOf("b/B", "1 old I") });
  assert.deepEqual(runs.fieldsOf("b/B", ["a.jar", "b.jar"]), ["old"]);
  assert.deepEqual([...runs.touched], ["b.jar"]);
  runs.replace("b.jar", jarOf("b/B", "1 new I"));
  assert.deepEqual(runs.fieldsOf("b/B", ["a.jar", "b.jar"]), ["new"]);
  runs.replace("a.jar", jarOf("b/B", "1 first I"));
  assert.deepEqual(runs.fieldsOf("b/B", ["a.jar", "b.jar"]), ["first"]);
});

test("a kept class is not inflated again, and later runs add their classes", () => {
  const names = ["p/A", "p/B", "p/C"];
  const jar = zipOf(Object.fromEntries(names.map((one) => [`${one}.class`, classFile(one)])));
  using runs = new Runs({ "a.jar": jar });
  for (const name of names) assert.deepEqual(runs.fieldsOf(name, ["a.jar"]), []);
  // Behind the stamp's back, all but the central directory is wiped.
  const directory = new DataView(jar.buffer).getUint32(jar.length - 6, true);
  runs.write("a.jar", jar.fill(0, 0, directory));
  const cache = { ...openCache(runs.home, () => false), stampOf: () => "undefined" };
  const root = new Roots({ files: DISK, open: pieceReader(), memos: new Memos(cache) })
    .at(runs.path("a.jar"));
  assert.deepEqual(names.map((one) => root.classAt(`${one}.class`)?.name), names);
  cache.save();
});

test("a jar that is replaced by one of the same size and time is read again", async () => {
  using folder = new Folder();
  for (const field of ["a", "b"]) {
    folder.write("a.jar", jarOf("A", `1 ${field} I`));
    Deno.utimeSync(folder.path("a.jar"), 1000, 1000);
    await new Promise((resolve) => setTimeout(resolve, 30));
    const cache = openCache(folder.home, () => false);
    const root = new Roots({ files: DISK, open: pieceReader(), memos: new Memos(cache) })
      .at(folder.path("a.jar"));
    assert.ok(root.memo.file);
    assert.equal(root.classAt("A.class")?.fields[0]?.name, field);
    cache.save();
  }
  assert.equal(jarOf("A", "1 a I").length, jarOf("A", "1 b I").length);
});

test("nothing is kept of a jar without a stamp", () => {
  using runs = new Runs({ "a.jar": jarOf("A", "1 old I") });
  runs.unstamped.add(runs.path("a.jar"));
  assert.deepEqual(runs.fieldsOf("A", ["a.jar"]), ["old"]);
  runs.write("a.jar", jarOf("A", "1 new I"));
  assert.deepEqual(runs.fieldsOf("A", ["a.jar"]), ["new"]);
});

test("each Java release gets its own classes of a multi-release jar", () => {
  using runs = new Runs({
    "a.jar": zipOf({
      "META-INF/MANIFEST.MF": "Multi-Release: true",
      "A.class": classFile("A", "1 base I"),
      "META-INF/versions/11/A.class": classFile("A", "1 eleven I"),
      "META-INF/versions/21/A.class": classFile("A", "1 latest I"),
    }),
  });
  assert.deepEqual(
    [17, 8, 21, 9].flatMap((release) => runs.fieldsOf("A", ["a.jar"], release)),
    ["eleven", "base", "latest", "base"],
  );
});

test("a damaged jar gives the same answer or error in every run", () => {
  const jar = jarOf("A", "1 f I");
  using runs = new Runs();
  const answers = new Set<string>();
  for (let at = 0; at < jar.length; at += 5) {
    runs.replace("a.jar", jar.with(at, jar[at]! ^ 0x55));
    answers.add(String(runs.fieldsOf("A", ["a.jar"])).replace(/.*cannot read this.*/s, "error"));
  }
  assert.deepEqual([...answers].sort(), ["error", "f", "undefined"]);
});

test("names with one hash, repeated names and names outside ASCII are told apart", () => {
  assert.equal(hashOf(TWINS[0]!), hashOf(TWINS[1]!));
  const bytes = zipOf({ [TWINS[0]!]: "one", "é/ü": "two", "same1": "early", "same2": "late" });
  const repeated = Buffer.from(
    Buffer.from(bytes).toString("latin1").replaceAll("same2", "same1"),
    "latin1",
  );
  const zip = new Zip(repeated, "a.jar");
  assert.deepEqual(
    [...TWINS, "é/ü", "é/", "same1"].map((name) => zip.has(name) && text(zip.read(name)!)),
    ["one", false, "two", false, "late"],
  );
});

test("conflicts follow the jars, their order and the folders beside them", () => {
  using runs = new Runs({
    "a.jar": zipOf({ same: "1", differs: "1", "dir/": "", [TWINS[0]!]: "" }),
    "b.jar": zipOf({ same: "1", differs: "2", "dir/": "", [TWINS[1]!]: "", own: "1" }),
    "classes/other": "",
  });
  const conflicts = (...paths: string[]) =>
    runs.answer((roots) =>
      collisionsIn(paths.map((label) => ({ label, root: roots.at(runs.path(label)) })))
        .map(([entry, holders]) =>
          `${entry} ${holders.map(({ label }) => label)} ${isEqualIn(entry, holders)}`
        )
    );
  assert.deepEqual(conflicts("classes", "a.jar", "b.jar", "a.jar"), [
    "differs a.jar,b.jar false",
    "same a.jar,b.jar true",
  ]);
  runs.write("classes/own", "1");
  runs.write("classes/same", "2");
  assert.deepEqual(conflicts("b.jar", "classes", "a.jar"), [
    "differs b.jar,a.jar false",
    "own b.jar,classes true",
    "same b.jar,classes,a.jar false",
  ]);
  runs.replace("a.jar", zipOf({ differs: "2" }));
  assert.deepEqual(conflicts("b.jar", "a.jar"), ["differs b.jar,a.jar true"]);
});

test("bundled signatures follow the plugin's jar, the JDK, the classpath and the options", () => {
  const plugin = (list: string) => zipOf({ "de/thetaphi/forbiddenapis/signatures/list.txt": list });
  const object = { [`${OBJECT}.class`]: classOf([1, OBJECT, null, [], []]) };
  using runs = new Runs({
    "plugin.jar": plugin("java.lang.New#f @ Why\nlib.L\nsun.**"),
    "new/lib/modules": imageOf({
      ...object,
      "java/lang/New.class": classFile("java/lang/New", "1 f I"),
    }),
    "old/jre/lib/rt.jar": zipOf(object),
    "lib.jar": jarOf("lib/L"),
  });
  const read = (home: string, jars: string[], options = {}) =>
    runs.answer((roots) => {
      const warnings: string[] = [];
      const jdk = new Jdk(runs.path(home), roots.disk);
      const signatures = bundledSignatures(roots.at(runs.path("plugin.jar")), ["list"], {
        classPath: new ClassPath(jars.map((jar) => roots.at(runs.path(jar))), jdk.release, jdk),
        ignoresMissingClasses: false,
        failsOnUnresolvable: false,
        warn: ({ message }) => warnings.push(message.split(" ")[0]!),
        ...options,
      });
      const field = { access: 1, name: "f", descriptor: "I", attributesAt: 0 };
      const matches = [signatures.ofMember("java/lang/New", field), signatures.ofClass("sun/A")];
      return [...matches.map((one) => one?.message ?? one?.signature), ...warnings].join();
    });
  assert.equal(read("new", ["lib.jar"]), "Why,sun.A");
  assert.ok(!runs.touched.has("plugin.jar"));
  assert.equal(read("new", []), "Why,sun.A,lib.L");
  assert.equal(read("old", []), "Why,sun.A,java.lang.New#f,lib.L");
  assert.equal(read("old", [], { ignoresMissingClasses: true }), "Why,sun.A");
  assert.match(read("old", [], { failsOnUnresolvable: true }), /New#f names a class that is not/);
  runs.replace("new/lib/modules", imageOf(object));
  assert.equal(read("new", ["lib.jar"]), "Why,sun.A,java.lang.New#f");
  runs.replace("plugin.jar", plugin("lib.L"));
  assert.equal(read("new", ["lib.jar"]), ",");
});

test("broken links follow the folders, the jars, the JDK, the release and the starting classes", () => {
  // A JDK of Java 8 hides none of its packages.
  const object = { [`${OBJECT}.class`]: classOf([1, OBJECT, null, [], []], 52) };
  const child = (above: string) => classOf([1, "App", above, [], []]);
  using runs = new Runs({
    "jdk/lib/modules": imageOf(object),
    "classes/App.class": child("lib/L"),
    "classes/Other.class": classFile("Other"),
    "lib.jar": zipOf({ "lib/L.class": classOf([1, "lib/L", "a/Base", [], []]) }),
  });
  const breaks = (start = "App", newest = 17) =>
    runs.answer((roots) => {
      const all = ["classes", "lib.jar"].map((name) => roots.at(runs.path(name)));
      const classPath = new ClassPath(all, 17, new Jdk(runs.path("jdk"), roots.disk));
      return keptBrokenLinks([classPath.find(start)!.file], new Linker(classPath, newest))
        .map(({ fault, site }) => `${site.file.name} ${fault.kind}`).join();
    });
  assert.equal(breaks(), "lib/L missing-supertype");
  assert.equal(breaks("Other"), "");
  assert.ok(!runs.touched.has("lib.jar"));
  assert.equal(breaks("Other", 11), "Other unloadable");
  runs.replace("classes/a/Base.class", classFile("a/Base"));
  assert.equal(breaks(), "");
  runs.replace("classes/a/Base.class", classOf([1, "a/Base", "java/lang/New", [], []]));
  assert.equal(breaks(), "a/Base missing-supertype");
  runs.replace(
    "jdk/lib/modules",
    imageOf({ ...object, "java/lang/New.class": classOf([0, "java/lang/New", OBJECT, [], []]) }),
  );
  assert.equal(breaks(), "a/Base inaccessible");
  runs.replace("lib.jar", jarOf("lib/L"));
  assert.equal(breaks(), "");
  runs.unstamped.add(runs.path("classes/App.class"));
  assert.equal(breaks(), "");
  runs.write("classes/App.class", child("lib/Gone"));
  assert.equal(breaks(), "App missing-supertype");
});

test("each release of ct.sym has its own classes", () => {
  const object = classOf([1, OBJECT, null, [], []]);
  using runs = new Runs({
    "jdk/lib/modules": imageOf({ [`${OBJECT}.class`]: object }),
    "jdk/lib/ct.sym": zipOf({
      [`8B/java.base/${OBJECT}.sig`]: object,
      "8/java.base/A.sig": classFile("A", "1 eight I"),
      "B/java.base/A.sig": classFile("A", "1 eleven I"),
    }),
  });
  const fieldIn = (release: number) =>
    runs.answer(({ disk }) =>
      new Jdk(runs.path("jdk"), disk).api(release)[0]!.classAt("A.class")!.fields[0]!.name
    );
  assert.deepEqual([8, 11].map(fieldIn), ["eight", "eleven"]);
  assert.match(fieldIn(9), /does not have the API of release 9/);
});

test("a signature file is read again only for another package, or if it has changed", () => {
  const fileWith = (member: string) =>
    writeSignatureFile(
      ["a/A", "a/B", "b/C"].map((name) =>
        apiClass({ name, superName: OBJECT, interfaces: [] }, () => [member])
      ),
    );
  using runs = new Runs({ "api": fileWith("old()V") });
  let loads = 0;
  const membersOf = (name: string) => {
    loads = 0;
    return runs.answer(({ disk }) => {
      const path = runs.path("api");
      const found = keptApi(disk.memos.of(path), () => {
        loads++;
        return readSignatureFile(Deno.readFileSync(path), path);
      }).find(name);
      return found && [...found.members()].join();
    });
  };
  // The run without a cache always loads the file.
  assert.deepEqual(
    ["a/A", "a/B", "a/None", "none/A", "b/C"].map((name) => [membersOf(name), loads - 1]),
    [["old()V", 1], ["old()V", 0], [undefined, 0], [undefined, 0], ["old()V", 1]],
  );
  runs.replace("api", fileWith("new()V"));
  assert.equal(membersOf("a/A"), "new()V");
  runs.replace("api", gzipSync("damaged"));
  assert.match(membersOf("none/A")!, /cannot read this signature file/);
});

test("a resource comes back byte for byte, and is not kept if it holds a secret", () => {
  const files = { marked: utf8("\uFEFFé"), latin: Uint8Array.of(0xE9), secret: utf8(SECRET) };
  using runs = new Runs({ "a.jar": zipOf(files) });
  for (const [name, bytes] of Object.entries({ ...files, absent: undefined })) {
    const found = runs.answer((roots) => roots.at(runs.path("a.jar")).resource(name)?.join());
    assert.equal(found, bytes?.join());
    assert.equal(runs.touched.size, Number(name === "latin" || name === "secret"), name);
  }
});
