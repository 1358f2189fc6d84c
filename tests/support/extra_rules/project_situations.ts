import { utf8 } from "../changes.ts";
import { list, rule } from "../enforcer_cases.ts";
import * as x from "../poms.ts";
import { EXTRA_ENFORCER_RULES, EXTRA_RELEASES } from "./dependency_situations.ts";
import type { Family, Situation } from "./situations.ts";

const url = (text: string) => x.nest("url", text);
const people = (kind: string, ...roles: string[]) =>
  x.nest(`${kind}s/${kind}`, x.nest("roles", ...roles.map((role) => x.nest("role", role))));
const roles = (fields: Record<string, string>, ...given: string[]) => ({
  rule: rule("requireDeveloperRoles", fields),
  body: people("developer", ...given),
});

const SITE = url("file:///site");
const diverges = (fields: Record<string, string>, body: string, ...parents: string[]) => ({
  rule: rule("requirePropertyDiverges", { property: "project.description", ...fields }),
  body,
  parents,
});
const described = (text: string) => x.nest("description", text);
const RULE_IN_A = `${described("a")}@rule@`;
const valued = (p: string) => x.properties({ p });

const pom = (id: string, extra = "") => x.dependency(id, x.tags({ type: "pom" }) + extra);
const VERSIONED = x.dependencies(pom("leaf:1"));
const managedDeps = (body: string, fields = {}, more = "") => ({
  rule: rule("requireManagedDeps", fields, more),
  body,
});

export const PROJECT: Family = {
  artifact: EXTRA_ENFORCER_RULES,
  releases: [...EXTRA_RELEASES, "1.9.0", "1.12.0", "1.6.2@3.5.0", "1.6.2@3.6.0"],
  repository: { "g/leaf/1/leaf-1.pom": x.project("leaf:1") },
  situations: {
    "no url": { rule: rule("requireProjectUrl") },
    "url": { rule: rule("requireProjectUrl"), body: SITE },
    "empty url": { rule: rule("requireProjectUrl"), body: "<url/>" },
    "empty url allowed": { rule: rule("requireProjectUrl", { regex: ".*" }), body: "<url/>" },
    "url in part": { rule: rule("requireProjectUrl", { regex: "file" }), body: SITE },
    "url as a whole": { rule: rule("requireProjectUrl", { regex: "file:.*" }), body: SITE },
    "inherited url": {
      rule: rule("requireProjectUrl", { regex: "file:///site/.*r\\d+s\\d+" }),
      parents: [SITE],
    },
    "url, bad pattern": { rule: rule("requireProjectUrl", { regex: "(" }), body: SITE },
    "url, message": { rule: rule("requireProjectUrl", { message: "No." }), body: SITE },
    "url, warning": { rule: rule("requireProjectUrl", { level: "WARN" }) },
    "url, capital": { rule: rule("RequireProjectUrl") },

    "no roles": roles({}),
    "any role": roles({}, "a"),
    "required role": roles({ requiredRoles: "a, b" }, "b", "c", "a"),
    "required role lacking": roles({ requiredRoles: "a,b" }, "a"),
    "required role in capitals": roles({ requiredRoles: "a" }, "A"),
    "required roles, two commas": roles({ requiredRoles: "a,,b" }, "a", "b"),
    "required roles, a blank": roles({ requiredRoles: "a, ,b" }, "a", "b"),
    "valid role": roles({ requiredRoles: "a", validRoles: "b" }, "a", "b"),
    "invalid role": roles({ validRoles: "a" }, "a", "b"),
    "any valid role": roles({ validRoles: "a, *" }, "b"),
    "no wildcard in a role": roles({ validRoles: "a*" }, "ab"),
    "empty validRoles": {
      ...roles({}, "a"),
      rule: rule("requireDeveloperRoles", {}, "<validRoles/>"),
    },
    "roles, message": roles({ message: "No." }),
    "inherited role": {
      rule: rule("requireDeveloperRoles", { requiredRoles: "a" }),
      parents: [people("developer", "a")],
    },
    "contributor": {
      rule: rule("requireContributorRoles", { requiredRoles: "a" }),
      body: people("contributor", "a"),
    },
    "developer is no contributor": {
      rule: rule("requireContributorRoles", { requiredRoles: "a" }),
      body: people("developer", "a"),
    },

    "diverges, own rule": diverges({}, described("a"), described("a")),
    "diverges, no value": diverges({}, ""),
    "diverges, no property": { rule: rule("requirePropertyDiverges") },
    "diverges": diverges({}, described("b"), RULE_IN_A),
    "diverges not": diverges({}, "", RULE_IN_A),
    "diverges not, repeated": diverges({ message: "No." }, described("a"), RULE_IN_A),
    "diverges in between": diverges({}, "", described("b"), RULE_IN_A),
    "diverges and returns": diverges({}, described("a"), described("b"), RULE_IN_A),
    "diverges from nothing": diverges({}, described("b"), "@rule@"),
    "diverges, regex": diverges({ regex: "b.*" }, described("bc"), RULE_IN_A),
    "diverges, other regex": diverges({ regex: "b" }, "", RULE_IN_A),
    "diverges, regex in own rule": diverges({ regex: "a" }, described("a")),
    "diverges, url": diverges({ property: "project.url" }, "", `${SITE}@rule@`),
    "diverges, groupId": diverges({ property: "project.groupId" }, "", "@rule@"),
    "diverges, property": diverges({ property: "p" }, valued("b"), `${valued("a")}@rule@`),
    "diverges, property, regex": diverges(
      { property: "p", regex: "a" },
      valued("b"),
      `${valued("a")}@rule@`,
    ),
    "diverges, project's property": diverges(
      { property: "project.properties(p)" },
      valued("b"),
      `${valued("a")}@rule@`,
    ),
    "diverges, level": diverges({ level: "WARN" }, described("b"), RULE_IN_A),
    "diverges, placeholder": diverges({ regex: "${p}" }, valued("b"), RULE_IN_A),
    "diverges, defining": diverges({ reference: "DEFINING" }, described("b"), RULE_IN_A),
    "diverges, parent": diverges({ reference: "parent" }, "", described("b"), RULE_IN_A),
    "diverges, parent, own rule": diverges({ reference: "PARENT" }, described("b"), described("a")),
    "diverges, no parent": diverges({ reference: "PARENT" }, described("a")),
    "diverges, base": diverges({ reference: "BASE" }, "", described("a")),
    "diverges, unknown reference": diverges({ reference: "TOP" }, described("a")),

    "managed": managedDeps(x.managed(pom("leaf:1")) + x.dependencies(pom("leaf"))),
    "not managed": managedDeps(VERSIONED),
    "managed and repeated": managedDeps(x.managed(pom("leaf:1")) + VERSIONED),
    "not managed in the parent": { ...managedDeps(""), parents: [VERSIONED] },
    "not managed in a profile": managedDeps(x.profiles(x.profile("off", VERSIONED))),
    "profiles unchecked": managedDeps(x.profiles(x.profile("off", VERSIONED)), {
      checkProfiles: "false",
    }),
    "active profile unchecked": managedDeps(
      x.profiles(x.profile("on", x.nest("activation/activeByDefault", "true"), VERSIONED)),
      { checkProfiles: "false" },
    ),
    "ignored in part": managedDeps(VERSIONED, {}, list("regexIgnored", "x", "ea")),
    "ignored group": managedDeps(VERSIONED, {}, list("regexIgnored", "^g$")),
    "ignored as a whole": managedDeps(VERSIONED, {}, list("regexIgnored", "g:leaf", "^eaf")),
    "not managed, warning": managedDeps(VERSIONED, { level: "WARN" }),
  },
  blamedIn: () => [],
  blamedBy: () => [],
};

const bytes = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const TEXTS = {
  "t/ascii.txt": "plain\r\n\ttext\n",
  "t/empty.txt": "",
  "t/utf8.txt": "größer €",
  "t/bom.txt": "\uFEFFplain",
  "t/only-bom.txt": "\uFEFF",
  "t/cut.txt": bytes("caf\xC3"),
  "t/cut-later.txt": bytes("\xC3\xA9 caf\xC3"),
  "t/overlong.txt": bytes("a\xC0\x80b"),
  "t/latin1.txt": bytes("gr\xF6\xDFer"),
  "t/windows.txt": bytes("\x80 5 \x93a\x94"),
  "t/next-line.txt": bytes("a\x85b"),
  "t/utf16le.txt": bytes("\xFF\xFEa\0b\0"),
  "t/utf16be.txt": bytes("\xFE\xFF\0a\0b"),
  "t/utf7.txt": "+/v8-text",
  "t/binary.png": bytes("\x89PNG\r\n\x1A\n\0\0"),
  "t/delete.txt": "a\x7Fb",
  "t/control.txt": utf8("é\x01"),
  "t/ebcdic.txt": bytes("\xC8\x85\x93\x93\x96\x05\x15"),
};

function encoded(fields: Record<string, string>, body = "", files = {}): Situation {
  return {
    rule: rule("requireEncoding", { includes: "t/**", failFast: "false", ...fields }),
    body,
    files: Object.keys(files).length > 0 ? files : TEXTS,
  };
}

const UTF_8 = { encoding: "UTF-8", acceptAsciiSubset: "true" };
const LATIN = TEXTS["t/latin1.txt"];

export const ENCODING: Family = {
  artifact: EXTRA_ENFORCER_RULES,
  releases: [...EXTRA_RELEASES, "1.6.0"],
  situations: {
    ...Object.fromEntries(
      ["UTF-8", "utf-8", "US-ASCII", "ISO-8859-1", "UTF-16LE", "UTF-16BE", "UNKNOWN-8BIT", "UTF-7"]
        .map((encoding) => [encoding, encoded({ encoding })]),
    ),
    "ASCII in UTF-8": encoded(UTF_8),
    "ASCII in Latin-9": encoded({ encoding: "ISO-8859-15", acceptAsciiSubset: "true" }),
    "ASCII in UTF-16": encoded({ encoding: "UTF-16LE", acceptAsciiSubset: "true" }),
    "Latin-1 in Latin-9": encoded({ encoding: "ISO-8859-15", acceptIso8859Subset: "true" }),
    "the project's": encoded({}, x.properties({ "project.build.sourceEncoding": "UTF-8" })),
    "none": encoded({}),
    "lists": encoded({ ...UTF_8, includes: "t/l*|t/w*,t/u*", excludes: "**/utf1*|t/utf7.txt" }),
    "lists with spaces": encoded({ ...UTF_8, includes: "t/l*, t/w*,\n t/n*", excludes: "x, t/n*" }),
    "a folder": encoded({ ...UTF_8, includes: "t/" }, "", { "t/u/a": LATIN }),
    "a folder's name": encoded({ ...UTF_8, includes: "t" }, "", { "t/a": LATIN }),
    "everything": encoded({ ...UTF_8, includes: "" }, "", { "a": LATIN, "target/b": LATIN }),
    "default excludes": encoded(UTF_8, "", {
      "t/.git/a": LATIN,
      "t/a~": LATIN,
      "t/.gitignore": LATIN,
      "t/.gitattributes": LATIN,
    }),
    "no default excludes": encoded({ ...UTF_8, useDefaultExcludes: "false" }, "", {
      "t/a~": LATIN,
    }),
    "fail fast": encoded({ ...UTF_8, failFast: "true" }, "", { "t/a": LATIN }),
    "all well": encoded(UTF_8, "", { "t/a": "é", "t/b": "b" }),
  },
  blamedIn: (log) => [...log.matchAll(/^(?:.*\/)?(\S+)==>/gm)].map(([, name]) => name!),
  blamedBy: ({ subject }) => [subject.replace(/.*\//, "")],
};
