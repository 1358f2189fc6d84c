import { LATIN_1, UTF_16BE, UTF_16LE } from "../../../source/encoding.ts";
import { choice, text } from "../../../model/parameter_readers.ts";
import { CHECKSUM_PARAMETERS, checksumViolations } from "../checksums.ts";
import { rule } from "../rule.ts";

const lineSeparator = choice("UNIX", "WINDOWS");

export default rule({
  help: {
    what: "A text file must have a checksum, whichever line ends it was checked out with.",
    why: "A text that must stay as it is, such as a licence, is easily changed by a formatter.",
    configuration: `<requireTextFileChecksum>
  <file>LICENSE</file>
  <type>md5</type>
  <checksum>60b725f10c9c85c70d97880dfe8191b3</checksum>
</requireTextFileChecksum>`,
    finding: "the md5 of LICENSE is 401b30e3b8b5d629635a5c613cdb7919, not " +
      "60b725f10c9c85c70d97880dfe8191b3",
  },
  parameters: {
    ...CHECKSUM_PARAMETERS,
    normalizeLineSeparatorTo: lineSeparator,
    encoding: text,
  },
  check(settings, module, context) {
    const name = settings.encoding ??
      module.model.at("properties", "project.build.sourceEncoding")?.value;
    // In any other encoding a line end is the same two bytes, so the rest need not be understood.
    const { decode, encode } = /^utf-?16/i.test(name ?? "")
      ? /le$/i.test(name!) ? UTF_16LE : UTF_16BE
      : LATIN_1;
    const newline = settings.normalizeLineSeparatorTo === "WINDOWS" ? "\r\n" : "\n";
    return checksumViolations(
      settings,
      module,
      context,
      (bytes) => encode(decode(bytes).replace(/\r?\n/g, newline))!,
    );
  },
});
