import type { ModelNode } from "../model/node.ts";
import { PROJECT, type Shape, shapeOfChild } from "../model/schema.ts";
import {
  projectLines,
  writtenChildren,
  type WrittenLines,
  XML_DECLARATION,
} from "../model/write.ts";
import type { Project } from "../resolve/project_builder.ts";
import type { XmlDocument } from "../xml/nodes.ts";
import { parse } from "../xml/parse.ts";

/** Says where a value comes from. */
export type Describe = (node: ModelNode) => string;

/** @param shared Given if the project is one of several, which then stand in `<projects>`. */
export function effectiveLines(
  model: ModelNode,
  beside?: Describe,
  shared?: WrittenLines,
): string[] {
  return projectLines(model, { beside }, shared ? "  " : "", shared);
}

/** A document with one `<project>`, or several in `<projects>`. */
export function inProjects(projects: readonly (readonly string[])[]): string[] {
  if (projects.length === 1) return [XML_DECLARATION, ...projects[0]!];
  return [XML_DECLARATION, "<projects>", ...projects.flat(), "</projects>"];
}

export function effectiveXml(model: ModelNode): string {
  return inProjects([effectiveLines(model)]).join("\n");
}

/** The effective POM under the path of the real one. Its lines are its own. */
export function effectiveDocument({ model, file }: Project): XmlDocument {
  return { ...parse(effectiveXml(model), file.document.source.path), generated: true };
}

/**
 * Records are objects and lists are arrays. In plugin configuration, a name that repeats has an
 * array, and an attribute is `@name`.
 *
 * @param describe Makes each value `{value, origin}`.
 */
export function effectiveJson(
  node: ModelNode,
  describe?: Describe,
  shape: Shape = PROJECT,
): unknown {
  const children = writtenChildren(node, shape)
    .map((child) => ({
      name: child.name,
      json: effectiveJson(child, describe, shapeOfChild(shape, child.name)),
    }));
  if (shape.kind === "list") return children.map(({ json }) => json);
  const attributes = Object.entries(node.attributes ?? {}).map((
    [name, text],
  ) => [`@${name}`, text]);
  if (children.length === 0 && (node.value !== undefined || shape.kind === "free")) {
    const value = describe
      ? { value: node.value ?? null, origin: describe(node) }
      : node.value ?? null;
    return attributes.length > 0 ? Object.fromEntries([...attributes, ["#text", value]]) : value;
  }
  const fields = [...Map.groupBy(children, ({ name }) => name)]
    .map((
      [name, alike],
    ) => [name, alike.length > 1 ? alike.map(({ json }) => json) : alike[0]!.json]);
  return Object.fromEntries([...attributes, ...fields]);
}
