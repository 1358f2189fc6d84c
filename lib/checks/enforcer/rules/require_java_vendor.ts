import { systemProperty } from "../../../model/environment.ts";
import { optionalTexts } from "../../../model/parameter_readers.ts";
import { NotRun } from "../../rule_result.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "The JDK must be from one of `includes`, and from none of `excludes`. Its `release` " +
      "file gives the vendor.",
    why: "Vendors differ in their licences and in what their JDKs include.",
    configuration: `<requireJavaVendor>
  <includes>
    <include>Eclipse Adoptium</include>
  </includes>
</requireJavaVendor>`,
    finding: "a JDK from Acme is not allowed",
  },
  parameters: { includes: optionalTexts, excludes: optionalTexts },
  isGlobal: true,
  check({ includes, excludes }, { environment }, { at }) {
    const vendor = systemProperty(environment, "java.vendor");
    if (!vendor) throw new NotRun("the JDK's vendor is not known. Pass -Djava.vendor=NAME");
    return !excludes?.includes(vendor) && (includes?.includes(vendor) ?? true) ? [] : [{
      subject: "java.vendor",
      message: `a JDK from ${vendor} is not allowed`,
      at,
      advice: `Point JAVA_HOME at a JDK from ${includes?.join(" or ") || "another vendor"}.`,
    }];
  },
});
