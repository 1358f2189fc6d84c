import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Source } from "../../../lib/source/source.ts";
import { readAny } from "../../../lib/xml/parse.ts";
import { readPlain } from "../../../lib/xml/plain.ts";

const shape = ({ parent, source: _source, children, attributes, ...rest }) => (
  { ...rest, above: parent?.start, attributes: { ...attributes }, children: children?.map(shape) }
);
const TEXTS = [
  "",
  " ",
  "\r\n\t",
  "\r",
  "é😀",
  "a&amp;lt;",
  "]]",
  ">",
  "<!-- a\r\n-b -->",
  "<![CDATA[<&\r\n]]]>",
  "<![CDATA[]]>",
];
const DAMAGE = [
  "<",
  ">",
  "/",
  "&",
  "]]>",
  "--",
  '"',
  " ",
  "\x01",
  "é",
  "&#65;",
  "&nbsp;",
  "<?p?>",
  "<a/>",
  "</a>",
  ' b=""',
];
const { element } = fc.letrec((tie) => ({
  element: fc.tuple(
    fc.constantFrom("a", "ab", "x:y", "_a.b-1"),
    fc.constantFrom("", "", " ", ' b="1"', "\nb = '\t&quot;>\r\n' c=\"/\""),
    fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom(...TEXTS), tie("element")), {
      maxLength: 4,
    }),
  ).map(([name, rest, inner]) =>
    inner.length === 0 ? `<${name}${rest}/>` : `<${name}${rest}>${inner.join("")}</${name} >`
  ),
}));
const file = fc.tuple(
  fc.constantFrom("", '<?xml version="1.0" encoding="UTF-8"?>\n', "<!--c--> "),
  element,
  fc.constantFrom("", "\n", "<!--c-->"),
  fc.option(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...DAMAGE)), { freq: 3 }),
).map(([before, root, after, damage]) => {
  const characters = [...before + root + after];
  if (damage) characters.splice(damage[0] % (characters.length + 1), damage[1], damage[2]);
  return characters.join("");
});

Deno.test("whatever the quick reader accepts, the library reads alike", async () => {
  let accepted = 0;
  await fc.assert(
    fc.property(fc.noBias(file), (text) => {
      const source = new Source("a.xml", text);
      const nodes = readPlain(source);
      if (!nodes) return;
      accepted++;
      assert.deepEqual(nodes.map(shape), readAny(source).map(shape));
    }),
    { seed: 3, numRuns: Number(Deno.env.get("PROPERTY_RUNS") ?? 2000) },
  );
  assert.ok(accepted > 500);
});
