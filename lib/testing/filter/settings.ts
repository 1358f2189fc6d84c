import { basename, dirname, join } from "node:path";
import { DEFAULT_PLUGIN_GROUP } from "../../model/schema.ts";
import { flag, optionalTexts, text, texts } from "../../model/parameter_readers.ts";
import type { Parameters } from "../../model/plugin_parameters.ts";
import type { Project } from "../../resolve/project_builder.ts";
import { follow } from "../../source/paths.ts";

export const INVOKER_PLUGIN = `${DEFAULT_PLUGIN_GROUP}:maven-invoker-plugin`;

export type FilterSettings = ReturnType<typeof readFilterSettings>;

export function readFilterSettings({ model, file }: Project, parameter: Parameters) {
  const named = (name: string) => text(parameter(name, `invoker.${name}`));
  const pathOf = (name: string) => named(name) && follow(file.folder!, named(name)!);
  const pom = pathOf("pom");
  const given = optionalTexts(parameter("invokerTest", "invoker.test"))?.map((one) => one.trim());
  const negated = given?.filter((one) => one[0] === "!").map((one) => one.slice(1));
  const wanted = given?.filter((one) => one[0] !== "!") ?? [
    ...texts(["*/pom.xml"])(parameter("pomIncludes")),
    ...texts(["setup*/pom.xml"])(parameter("setupIncludes")),
  ];
  return {
    source: pom ? dirname(pom) : pathOf("projectsDirectory") || join(file.folder!, "src", "it"),
    // Without `cloneProjectsTo`, the plugin writes beside the sources, which pomtools never does.
    target: pathOf("cloneProjectsTo") || join(model.at("build", "directory")!.value!, "its"),
    includes: pom ? [basename(pom)] : wanted.length > 0 ? wanted : ["*"],
    excludes: pom ? [] : negated ?? texts([])(parameter("pomExcludes")),
    settingsFile: pathOf("settingsFile"),
    allFiles: flag(false)(parameter("cloneAllFiles")),
    clean: flag(true)(parameter("cloneClean")),
    filterProperties: parameter("filterProperties"),
    propertiesFile: named("invokerPropertiesFile") ?? "invoker.properties",
    listFiles: [named("goalsFile") ?? "goals.txt", named("profilesFile") ?? "profiles.txt"],
  };
}
