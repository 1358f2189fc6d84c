import { rolesRule } from "../required_roles.ts";

export default rolesRule("contributor", {
  what: "Each of `requiredRoles` must be the role of some contributor. With `validRoles`, no " +
    "contributor may have a role outside the two lists. The rule is from extra-enforcer-rules.",
  why: "People who read the POM or the project's site rely on it to learn whom to ask.",
  configuration: `<requireContributorRoles>
  <requiredRoles>translator</requiredRoles>
</requireContributorRoles>`,
  finding: 'no contributor has the role "translator"',
});
