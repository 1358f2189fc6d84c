import banDuplicateClasses from "./rules/ban_duplicate_classes.ts";

/** The rules that come from a dependency of the plugin, by the name of their element in a POM. */
export const EXTRA_RULES = { banDuplicateClasses };
