import type { ModuleContext } from "../../module_context.ts";
import { NotRun, Skipped } from "../../rule_result.ts";
import { PARAMETERS } from "../imports/parameters.ts";
import { LibraryRelease, RESTRICT_IMPORTS } from "../library_release.ts";
import { rule } from "../rule.ts";

export default rule({
  help: {
    what: "No Java, Kotlin or Groovy source may import what `bannedImports` matches, unless " +
      "`allowedImports`, `exclusions` or `notFixables` exempt it. In a pattern, `*` is one part " +
      "of a name and `**` is one or more. Of several `groups`, a class is held to the one with " +
      "the most specific `basePackage`. The rule is from restrict-imports-enforcer-rule.",
    why: "It keeps a library that is on the classpath only by chance, or another layer of the " +
      "project, out of the code.",
    configuration: `<restrictImports>
  <reason>Log with SLF4J.</reason>
  <bannedImport>java.util.logging.**</bannedImport>
</restrictImports>`,
    finding: "com.acme.Shop uses java.util.logging.Logger, which matches java.util.logging.**",
  },
  parameters: PARAMETERS,
  async check(settings, module, context) {
    const release = new LibraryRelease(RESTRICT_IMPORTS, module, context);
    release.refuseParameters({
      excludedSourceRoot: "1.3.0",
      excludedSourceRoots: "1.3.0",
      parallel: "2.0.0",
      parseFullCompilationUnit: "2.1.0",
      notFixable: "2.4.0",
      notFixables: "2.4.0",
      level: "3.0.0",
      message: null,
    });
    const switchOf = (name: string) => release.isBefore("2") ? undefined : property(name, module);
    if (switchOf("skip") ?? settings.skip) {
      // Version 1 reads its patterns before it looks at the switch.
      if (release.isBefore("2")) {
        (await import("../imports/groups.ts")).bansIn(context.node, release);
      }
      throw new Skipped();
    }
    const { bannedImportsIn } = await import("../imports/banned_imports.ts");
    const found = bannedImportsIn(module, settings, release, context);
    // Only `failBuild` sets the level: `<level>` is accepted and has no effect.
    const fails = settings.failBuild && (switchOf("failBuild") ?? true);
    const severity = !fails ? "warning" : context.node.get("level") && "error";
    const violations = found.violations.map((one) => ({ ...one, severity }) as const);
    if (found.doubt) throw new NotRun(found.doubt, violations);
    return violations;
  },
});

/** Unlike a plugin's properties, these beat the configuration. */
function property(name: string, module: ModuleContext): boolean | undefined {
  const value = module.expressions.valueOf(`restrictimports.${name}`);
  return value === undefined ? undefined : value.toLowerCase() === "true";
}
