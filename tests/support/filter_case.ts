import * as x from "./poms.ts";

export const INVOKER = "org.apache.maven.plugins:maven-invoker-plugin:3.10.1";

const TOKENS = x.nest(
  "description",
  [
    "@project.version@ @pom.artifactId@ @project.build.finalName@ @project.unset@ @project.name@",
    "@basedir@ @baseurl@ @both@ @own@ @unknown@ ${own}",
    "mail@example.com @own@@own@ @@own@ @unknown@own@ @ own@ @own",
  ].join("\n"),
);

/** A plugin's project, with test projects of every shape. */
export function filterProject(configuration = ""): Record<string, string | Uint8Array> {
  const pom = (id: string, ...body: string[]) => x.project(`${id}:@project.version@`, ...body);
  const latin = `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${
    pom("latin", "<name>K\xF8ge @accented@</name>")
  }`;
  return {
    "pom.xml": x.project(
      "plugin:1.5",
      x.properties({
        own: "mine",
        both: "pom",
        "project.unset": "property",
        markup: "a&lt;b &amp; 'c' \"d\"",
        accented: "&#233;",
      }),
      x.plugins(x.plugin(
        INVOKER,
        x.nest(
          "configuration",
          x.tags({
            cloneProjectsTo: "${project.build.directory}/it",
            settingsFile: "src/it/settings.xml",
          }),
          x.nest(
            "filterProperties",
            x.tags({ both: "plugin", basedir: "never", "project.version": "never" }),
          ),
          x.nest(
            "pomIncludes",
            ...["*/pom.xml", "group/child/pom.xml", "bare"].map((one) => x.nest("pomInclude", one)),
          ),
          x.nest(
            "pomExcludes/pomExclude",
            "skipped/pom.xml,group/pom.xml".split(",").join("</pomExclude><pomExclude>"),
          ),
          configuration,
        ),
      )),
    ),
    "src/it/settings.xml": x.nest("settings/profiles/profile/id", "@own@"),
    "src/it/simple/pom.xml": pom("simple", TOKENS),
    "src/it/simple/notes.txt": "@own@ ${own}",
    "src/it/simple/.mvn/extensions.xml": x.nest("extensions", "<!-- @own@ -->"),
    "src/it/simple/.gitignore": "target",
    "src/it/simple/.svn/entries": "",
    "src/it/simple/backup.txt~": "",
    "src/it/simple/unlisted/pom.xml": pom("unlisted"),
    "src/it/latin/pom.xml": Uint8Array.from(latin, (one) => one.charCodeAt(0)),
    "src/it/multi/pom.xml": pom(
      "multi",
      x.modules("a"),
      x.profiles(x.profile("p", x.modules("b/other.xml"))),
    ),
    "src/it/multi/a/pom.xml": pom(
      "a",
      x.parent("base:1", x.tags({ relativePath: "../../common/base" })),
    ),
    "src/it/multi/b/other.xml": pom("b"),
    "src/it/common/base/pom.xml": pom("base"),
    "src/it/common/apart.txt": "",
    "src/it/group/pom.xml": pom("group"),
    "src/it/group/child/pom.xml": pom("child"),
    "src/it/bare/input.txt": "@own@",
    "src/it/skipped/pom.xml": pom("skipped"),
  };
}
