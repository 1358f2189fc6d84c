import { rolesRule } from "../required_roles.ts";

export default rolesRule("developer", {
  what: "Each of `requiredRoles` must be the role of some developer. With `validRoles`, no " +
    "developer may have a role outside the two lists. The rule is from extra-enforcer-rules.",
  why: "People who read the POM or the project's site rely on it to learn whom to ask.",
  configuration: `<requireDeveloperRoles>
  <requiredRoles>architect</requiredRoles>
</requireDeveloperRoles>`,
  finding: 'no developer has the role "architect"',
});
