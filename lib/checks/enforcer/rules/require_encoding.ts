import { join, relative } from "node:path";
import { flag, text } from "../../../model/parameter_readers.ts";
import { InputError } from "../../../source/input_error.ts";
import { NotRun } from "../../rule_result.ts";
import { EXTRA_ENFORCER_RULES, LibraryRelease } from "../library_release.ts";
import { rule } from "../rule.ts";

const SOURCE_ENCODING = "project.build.sourceEncoding";
const LATIN_9 = "ISO-8859-15";

export default rule({
  help: {
    what: "The text files that `includes` and `excludes` select must be in one encoding, by " +
      "default `project.build.sourceEncoding`. Plain ASCII counts only with `acceptAsciiSubset`. " +
      "The rule is from extra-enforcer-rules.",
    why: "A file that is read in another encoding than it was saved in has its letters garbled.",
    configuration: `<requireEncoding>
  <encoding>UTF-8</encoding>
  <acceptAsciiSubset>true</acceptAsciiSubset>
  <includes>src/**</includes>
</requireEncoding>`,
    finding: "src/main/resources/shop.properties is in ISO-8859-1, not UTF-8",
  },
  parameters: {
    encoding: text,
    includes: text,
    excludes: text,
    useDefaultExcludes: flag(true),
    failFast: flag(true),
    acceptAsciiSubset: flag(false),
    acceptIso8859Subset: flag(false),
  },
  async check(settings, module, context) {
    const release = new LibraryRelease(EXTRA_ENFORCER_RULES, module, context);
    release.refuseParameters({ acceptIso8859Subset: "1.6.0", message: null });
    if (release.isBefore("1.3")) throw new NotRun(`${release.name} guesses encodings with ICU`);
    const encoding = settings.encoding ??
      (release.isBefore("1.7.0")
        ? await module.valueOf(SOURCE_ENCODING)
        : module.model.at("properties", SOURCE_ENCODING)?.value ?? "");
    if (encoding === undefined) {
      throw new InputError(`this rule needs <encoding> or ${SOURCE_ENCODING}`, { at: context.at });
    }
    const holdsAscii = ["UTF-8", "ISO-8859-1"].includes(encoding) ||
      (encoding === LATIN_9 && !release.isBefore("1.6.0"));
    const accepted = [
      encoding,
      settings.acceptAsciiSubset && holdsAscii && "US-ASCII",
      settings.acceptIso8859Subset && encoding === LATIN_9 && "ISO-8859-1",
    ];

    const { pathSelector } = await import("../../../match/path_selector.ts");
    const { scanFolder } = await import("../../../match/scan.ts");
    const { encodingOfText } = await import("../text_kind.ts");
    const { files, folder } = module;
    const selector = pathSelector({
      includes: settings.includes?.split(/[,|]/),
      excludes: settings.excludes?.split(/[,|]/),
      defaultExcludes: settings.useDefaultExcludes,
      at: context.at,
    });
    const violations = scanFolder(files, folder, selector).flatMap(({ path, isFolder }) => {
      const file = join(folder, path);
      const bytes = isFolder ? undefined : files.read(file);
      const found = bytes && encodingOfText(bytes, file);
      return !found || accepted.includes(found) ? [] : {
        subject: path,
        message: `${path} is in ${found}, not ${encoding || "a declared encoding"}`,
        at: { file },
        advice: found === "US-ASCII" && holdsAscii
          ? "Set <acceptAsciiSubset> to allow plain ASCII."
          : "Convert the file, or exclude it.",
      };
    });
    const target = module.model.at("build", "directory")!.value!;
    const built = relative(folder, target);
    if (context.isLate && !files.kind(target) && selector.couldHoldSelected(built)) {
      throw new NotRun(
        `it may read files in ${built}, which the build has not made yet`,
        violations,
      );
    }
    return violations;
  },
});
