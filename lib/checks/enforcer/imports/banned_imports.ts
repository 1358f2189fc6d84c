import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { pathSelector } from "../../../match/path_selector.ts";
import { scanFolder } from "../../../match/scan.ts";
import { flag } from "../../../model/parameter_readers.ts";
import { type Encoding, encodingNamed, UTF_8 } from "../../../source/encoding.ts";
import { InputError } from "../../../source/input_error.ts";
import { refuseLongText } from "../../../source/source.ts";
import type { ModuleContext } from "../../module_context.ts";
import type { Violation } from "../../rule_result.ts";
import type { LibraryRelease } from "../library_release.ts";
import type { RuleContext } from "../rule.ts";
import { bansIn } from "./groups.ts";
import { LINE_END, namesInImportLines, type NameUse } from "./import_lines.ts";
import { dottedName } from "./package_pattern.ts";
import type { ImportSettings } from "./parameters.ts";
import { sourceRootsOf } from "./source_roots.ts";
import { namesInWholeSource } from "./whole_source.ts";

const SOURCE = /\.(java|kt|groovy)$/i;

export interface BannedImports {
  readonly violations: readonly Violation[];
  /** Why Maven may find more than these. */
  readonly doubt?: string;
}

/** The banned imports in a module's sources. */
export function bannedImportsIn(
  module: ModuleContext,
  settings: ImportSettings,
  release: LibraryRelease,
  context: RuleContext,
): BannedImports {
  const bansFor = bansIn(context.node, release);
  const { certain, possible, generator } = sourcesOf(module, settings, release, context);
  const encoding = sourceEncodingOf(module);
  const nameOf = (file: string) => relative(module.folder, file).replaceAll(sep, "/");

  const check = (file: string) => {
    const source = textOf(file, encoding, module);
    const { packageName, uses, doubtful } = settings.parseFullCompilationUnit && /java$/i.test(file)
      ? namesInWholeSource(source, release)
      : { ...namesInImportLines(source, file), doubtful: [] };
    const className = [packageName, basename(file).replace(SOURCE, "")].filter(Boolean).join(".");
    const bans = bansFor(dottedName(className));
    const violationsOf = ({ name, line }: NameUse): Violation[] => {
      const pattern = bans?.find(dottedName(name));
      return !pattern ? [] : [{
        subject: name.replace(/^static /, ""),
        message: `${className} uses ${name}, which matches ${pattern.text}`,
        at: { file, line },
        className,
        advice: bans?.reason,
      }];
    };
    return { found: uses.flatMap(violationsOf), doubtful: doubtful.flatMap(violationsOf) };
  };

  const results = certain.map(check);
  const violations = results.flatMap(({ found }) => found);
  const [spelledOut] = results.flatMap(({ doubtful }) => doubtful);
  const elsewhere = possible.find((file) => Object.values(check(file)).flat().length > 0);
  const doubts = [
    generator && `${generator} has not generated its sources yet. Run \`mvn process-test-sources\``,
    spelledOut &&
    `only the rule's Java parser can tell whether it counts ${spelledOut.subject} in ${
      nameOf(spelledOut.at.file)
    }:${spelledOut.at.line}`,
    elsewhere &&
    `${nameOf(elsewhere)} has a banned import, which counts if a plugin adds it to the sources`,
  ];
  return { violations, doubt: doubts.find(Boolean) };
}

/** The rule reads a symbolic link to a file, but enters no link to a folder, not even a source root. */
function isBehindLink(root: string, folder: string, { files }: ModuleContext): boolean {
  const direct = join(files.identity(dirname(root)), basename(root), folder);
  // Some file systems give a real path in another case.
  return files.identity(join(root, folder)).toLowerCase() !== direct.toLowerCase();
}

/** The files that the rule reads, and those that it may read. */
function sourcesOf(
  module: ModuleContext,
  settings: ImportSettings,
  release: LibraryRelease,
  { at, execution }: RuleContext,
) {
  const sets = [
    ...settings.includeCompileCode ? ["main"] as const : [],
    ...flag(!release.isBefore("2"))(settings.includeTestCode) ? ["test"] as const : [],
  ];
  if (sets.length === 0) {
    throw new InputError("this rule includes neither compile code nor test code", { at });
  }
  const { excludedSourceRoot: single, excludedSourceRoots: several } = settings;
  const excluded = (single.length > 0 ? single : several)
    .map(({ value }) => resolve(module.folder, value));
  const filesBelow = (folders: readonly string[]) =>
    folders.filter((folder) => module.files.kind(folder) === "folder").flatMap((folder) =>
      scanFolder(module.files, folder, pathSelector({}))
        .filter(({ path, isFolder }) => !isFolder && SOURCE.test(path))
        .filter(({ path }) => !isBehindLink(folder, dirname(path), module))
        .map(({ path }) => join(folder, path))
    );
  const roots = sets.map((set) => sourceRootsOf(module, set, execution));
  const certain = new Set(filesBelow(
    roots.flatMap((one) => one.certain)
      .filter((root) => !excluded.includes(resolve(module.folder, root))),
  ));
  const target = resolve(module.folder, module.model.at("build", "directory")!.value!);
  const isBelow = (folder: string, path: string) =>
    resolve(module.folder, path).startsWith(folder + sep);
  return {
    certain: [...certain],
    possible: filesBelow(roots.flatMap((one) => one.possible))
      .filter((file) => !certain.has(file) && !excluded.some((root) => isBelow(root, file))),
    generator: excluded.some((root) => isBelow(target, root))
      ? undefined
      : roots.find((one) => one.generator)?.generator,
  };
}

function sourceEncodingOf({ model }: ModuleContext): Encoding {
  const node = model.at("properties", "project.build.sourceEncoding");
  const encoding = node ? encodingNamed(node.value ?? "") : UTF_8;
  if (encoding) return encoding;
  throw new InputError(`the encoding "${node?.value ?? ""}" is not supported`, {
    at: node?.location,
  });
}

/** The rule fails on bytes that are no text in the project's encoding. */
function textOf(file: string, encoding: Encoding, module: ModuleContext): string {
  refuseLongText(file, module.sizeOf(file) ?? 0);
  const bytes = module.files.read(file);
  if (!bytes) throw new InputError("cannot read this source", { at: { file } });
  const text = encoding.decode(bytes);
  const replaced = text.indexOf("\uFFFD");
  if (replaced < 0 || encoding.encode(text)?.length === bytes.length) return text;
  throw new InputError(`this source is not in ${encoding.name}`, {
    at: { file, line: text.slice(0, replaced).split(LINE_END).length },
    hint: "Convert it, or set project.build.sourceEncoding.",
  });
}
