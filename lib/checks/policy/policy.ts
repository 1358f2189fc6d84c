import { wildcard } from "../../match/wildcard.ts";
import { coordinatesOf } from "../../model/coordinates.ts";
import { type GraphNode, versionOf, winnersIn } from "../../resolve/graph/graph.ts";
import type { Check } from "../checks.ts";
import { nameOf, violationsAt } from "../dependency_trails.ts";
import type { RuleHelps } from "../rule_help.ts";
import { runRule, type Severity } from "../rule_result.ts";
import { type Product, readPolicy } from "./life_cycle.ts";

export const HELP: RuleHelps = {
  prohibited: {
    what: "No resolved version has a `prohibited` status in the life-cycle file of `--policy`.",
    why: "The file is where an organisation records which versions are flawed or withdrawn.",
    configuration: `<product name="json">
  <version pattern="1.2" status="prohibited.flawed"/>
</product>`,
    finding: "org.example:json:1.2 is prohibited.flawed by the pattern 1.2",
  },
  restricted: {
    what: "A version that the life-cycle file approves for some scopes is used only in those.",
    why: "An exception that was granted to one team or module must not spread to others.",
    configuration: `<product name="json">
  <version pattern="1.2" status="approved.restricted"><scope name="billing"/></version>
</product>`,
    finding: "org.example:json:1.2 is approved.restricted, for billing only, by the pattern 1.2",
  },
  unlisted: {
    what:
      "Each resolved version of a product fits a pattern of the life-cycle file. This only warns.",
    why: "Nobody has approved or prohibited a version that no pattern names.",
    configuration: `<product name="json">
  <version pattern="1.5" status="approved.mainstream"/>
</product>`,
    finding: "org.example:json:1.2 fits no version pattern of the product json",
  },
};

const RULES = Object.keys(HELP);

/** Each resolved artifact of a product in the life-cycle file must be approved for the module. */
const policy: Check = async (module, { policies, policyScopes }) => {
  if (policies.length === 0) return [];
  const productOf = module.once(policies, () => readPolicy(policies));
  const { groupId, artifactId } = coordinatesOf(module.model);
  const names = [
    module.id,
    groupId,
    artifactId,
    module.rootPom.raw.text("artifactId")!,
    ...policyScopes,
  ];
  const remarks: string[] = [];
  const violationsOf = async (rule: string) =>
    winnersIn(await module.graph()).flatMap((node) => {
      const product = productOf(node.dependency);
      if (!product) return [];
      const { rule: broken, ...described } = statusOf(node, product, [...names, node.scope]);
      if (!broken && rule === RULES[0]) remarks.push(described.message);
      return broken === rule ? violationsAt(module, [node], () => described) : [];
    });
  const results = await Promise.all(
    RULES.map((rule) =>
      runRule(
        { check: "policy", rule, module: module.id, severity: "error" },
        () => violationsOf(rule),
      )
    ),
  );
  return results.with(0, { ...results[0]!, remarks });
};

export default policy;

function statusOf(
  node: GraphNode,
  product: Product,
  names: readonly string[],
): { rule?: string; message: string; severity?: Severity } {
  const versionPolicy = product.policyFor(versionOf(node));
  if (!versionPolicy) {
    const message = `${nameOf(node)} fits no version pattern of the product ${product.name}`;
    return { rule: "unlisted", message, severity: "warning" };
  }
  const { status, pattern, comment, scopes, warns } = versionPolicy;
  const described = (limit = "") => ({
    message: `${nameOf(node)} is ${status}${limit} by the pattern ${pattern}${
      comment ? `: ${comment}` : ""
    }`,
    severity: warns ? "warning" as const : undefined,
  });
  if (status.startsWith("prohibited")) return { rule: "prohibited", ...described() };
  const isRestricted = scopes.length > 0 || status.startsWith("approved.restricted");
  const isAdmitted = scopes.some((scope) => names.some((name) => wildcard(scope).test(name)));
  return isRestricted && !isAdmitted
    ? { rule: "restricted", ...described(`, for ${scopes.join(", ") || "no scope"} only,`) }
    : described();
}
