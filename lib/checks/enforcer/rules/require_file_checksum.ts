import { CHECKSUM_PARAMETERS, checksumViolations } from "../checksums.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "A file must have a checksum.",
    why: "A change to a copied binary does not show in a review.",
    configuration: `<requireFileChecksum>
  <file>tool.jar</file>
  <type>md5</type>
  <checksum>0cc175b9c0f1b6a831c399e269772661</checksum>
</requireFileChecksum>`,
    finding: "the md5 of tool.jar is 9dd4e461268c8034f5c8564e155c67a6, not " +
      "0cc175b9c0f1b6a831c399e269772661",
  },
  parameters: CHECKSUM_PARAMETERS,
  check: checksumViolations,
});
