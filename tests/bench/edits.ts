// What the suites change in their copy of a project.
import { join } from "node:path";
import * as fc from "fast-check";
import { loadRoots } from "../../lib/host/load_tree.ts";
import { editedBytes } from "../../lib/source/change.ts";
import { append } from "../../lib/xml/edit.ts";
import { childOf, elementsOf, textOf, type XmlElement } from "../../lib/xml/nodes.ts";
import { parse } from "../../mod.ts";
import { ourOptions } from "../conformance/maven.ts";
import { filesIn } from "../support/folder.ts";
import * as x from "../support/poms.ts";
import { OPTIONS } from "./options.ts";

/** Each call edits the next of the files, in an order that is random but always the same. */
async function inTurn(paths: string[], edit: (path: string) => void): Promise<() => void> {
  if (paths.length === 0) throw new Error("The project has no file to edit.");
  const orders = fc.noBias(fc.shuffledSubarray(paths, { minLength: paths.length }));
  const [order = []] = await fc.sample(orders, { seed: 19, numRuns: 1 });
  let turn = 0;
  return () => edit(order[turn++ % order.length]!);
}

/** Edits one module's POM with each call; or the root POM, if asked to or there is no other. */
export function pomEditor(folder: string): Promise<() => void> {
  const root = join(folder, "pom.xml");
  const modules = loadRoots([folder], ourOptions()).modules
    .filter(({ active, path }) => active && path !== root).map(({ path }) => path);
  return inTurn(OPTIONS.editsRoot || modules.length === 0 ? [root] : modules, editPom);
}

/** Gives a property a value that it never had. */
export function editPom(pom: string): void {
  const { root, source } = parse(Deno.readFileSync(pom), pom);
  const property = x.nest("benchmarkEdit", crypto.randomUUID());
  const properties = childOf(root, "properties");
  const old = childOf(properties, "benchmarkEdit");
  const edit = old
    ? { ...old, text: property }
    : append(properties ?? root, properties ? property : x.nest("properties", property));
  Deno.writeFileSync(pom, editedBytes(source, [edit]));
}

/** Edits one of the project's compiled classes with each call. */
export function classEditor(folder: string): Promise<() => void> {
  const isClass = (path: string) => /\/target\/classes\/.*\.class$/.test(path);
  return inTurn(filesIn(folder).filter(isClass), editClass);
}

const UTF8 = 1;
const LONG = 5;
const DOUBLE = 6;
/** The bytes after a constant's tag, by tag (JVMS 4.4). A UTF8's text comes on top. */
const CONSTANT_SIZES = [0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/** Adds an unused constant, so that the class has new bytes and means what its source says. */
function editClass(path: string): void {
  const bytes = Deno.readFileSync(path);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const count = view.getUint16(8);
  let end = 10;
  for (let index = 1; index < count; index++) {
    const tag = view.getUint8(end);
    end += 1 + CONSTANT_SIZES[tag]! + (tag === UTF8 ? view.getUint16(end + 1) : 0);
    if (tag === LONG || tag === DOUBLE) index++;
  }
  view.setUint16(8, count + 1);
  const text = new TextEncoder().encode(crypto.randomUUID());
  const constant = [UTF8, 0, text.length, ...text];
  Deno.writeFileSync(
    path,
    Uint8Array.from([...bytes.subarray(0, end), ...constant, ...bytes.subarray(end)]),
  );
}

/** Puts a plugin into a POM's build, in place of any other declaration of it there. */
export function addPlugin(pom: string, plugin: string): void {
  const { root, source } = parse(Deno.readFileSync(pom), pom);
  const build = childOf(root, "build");
  const plugins = childOf(build, "plugins");
  const idOf = (element: XmlElement) => textOf(childOf(element, "artifactId")!);
  const old = elementsOf(plugins).find((one) => idOf(one) === idOf(parse(plugin).root));
  const edit = old
    ? { ...old, text: plugin }
    : plugins
    ? append(plugins, plugin)
    : append(build ?? root, x.nest(build ? "plugins" : "build/plugins", plugin));
  Deno.writeFileSync(pom, editedBytes(source, [edit]));
}
