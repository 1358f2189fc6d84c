import { basename } from "node:path";
import { type Api, apiOfRoot, mergedApi } from "../../jvm/api/api.ts";
import { keptApi } from "../../jvm/api/kept_api.ts";
import { readSignatureFile } from "../../jvm/api/signature_file.ts";
import { NO_MEMO } from "../../jvm/memo.ts";
import { formatCoordinates } from "../../model/coordinates.ts";
import { artifactKey } from "../../model/merge/keys.ts";
import { leaf, type ModelNode } from "../../model/node.ts";
import { MANAGED_DEPENDENCIES } from "../../model/stages/management.ts";
import { sameBytes } from "../../source/change.ts";
import { InputError } from "../../source/input_error.ts";
import type { BytecodeOptions } from "../bytecode/options.ts";
import type { Machine } from "../check_session.ts";
import type { ModuleContext } from "../module_context.ts";
import { readParameters, text } from "../../model/parameter_readers.ts";
import { NotRun } from "../rule_result.ts";

/** Something that classes must run on. */
export interface Platform {
  /**
   * The `rule` of the platform's findings. It has no version, so that a baseline survives an
   * update.
   */
  readonly rule: string;
  readonly name: string;
  /** The Java release, if the platform is a Java release. */
  readonly release?: number;
  load(): Promise<Api>;
}

/** The API of a Java release, from the first JDK that has it. */
export function apiOfRelease(release: number, machine: Pick<Machine, "jdks">): Api | undefined {
  let refusal: InputError | undefined;
  for (const jdk of machine.jdks()) {
    try {
      return mergedApi(jdk.api(release).map(apiOfRoot));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  }
  if (refusal) throw refusal;
}

/** The platforms that the caller gives, as releases or as signature files. */
export function givenPlatforms(
  { releases, platforms, merge }: BytecodeOptions,
  module: ModuleContext,
): Platform[] {
  const all: Platform[] = [
    ...releases.map((release) => ({
      rule: `java-${release}`,
      name: `Java ${release}`,
      release,
      load: () =>
        module.once(`release ${release}`, () => {
          const api = apiOfRelease(release, module);
          return api
            ? Promise.resolve(api)
            : Promise.reject(new NotRun("no JDK was found. Set JAVA_HOME, or pass --jdk"));
        }),
    })),
    ...platforms.map((given) =>
      /^[\w.-]{2,}:[\w.-]+:/.test(given) ? publishedPlatform(leaf("signature", given), module)! : {
        rule: basename(given),
        name: basename(given),
        load: () => Promise.resolve(apiInFile(given, module)),
      }
    ),
  ];
  if (!merge || all.length < 2) return all;
  const load = async () => mergedApi(await Promise.all(all.map((one) => one.load())));
  return [{ ...all[0]!, rule: "merged", name: all.map(({ name }) => name).join(" with "), load }];
}

function apiInFile(path: string, module: ModuleContext): Api {
  return module.once(`signature ${path}`, () => {
    const { files, memos } = module.disk;
    const memo = memos.of(path);
    const bytes = module.files.read(path);
    if (!bytes) {
      throw new InputError("no such signature file", {
        at: { file: path },
        hint: "Check the path.",
      });
    }
    // The workspace may hold a change to the file, of which the stamp knows nothing.
    const isOnDisk = memo.file && sameBytes(bytes, files.read(path));
    return keptApi(isOnDisk ? memo : NO_MEMO, () => readSignatureFile(bytes, path));
  });
}

/** A published file is read from the disk, as a jar is, and only if the cache lacks something. */
function apiInRepository(path: string, module: ModuleContext): Api {
  return module.once(`signature ${path}`, () => {
    const memo = module.disk.memos.of(path);
    const source = module.disk.open(path);
    return keptApi(memo, () => readSignatureFile(source.read(0, source.size), path));
  });
}

/**
 * A `<signature>`, as its parts or as `groupId:artifactId:version`, with `@expediter` for that
 * format. A signature without a groupId is no platform, which is how a parent leaves the choice to
 * its child POMs.
 */
export function publishedPlatform(
  reference: ModelNode,
  module: ModuleContext,
): Platform | undefined {
  const [written = "", extension = "signature"] = reference.value?.split("@") ?? [];
  const [groupId, artifactId, version] = reference.children.length > 0
    ? Object.values(readParameters(reference, { groupId: text, artifactId: text, version: text }))
    : written.split(":");
  if (!groupId) return undefined;
  const coordinates = {
    groupId,
    artifactId: artifactId ?? "",
    version: version || declaredVersion(`${groupId}:${artifactId}`, module) || "",
  };
  if (!coordinates.version) {
    throw new InputError("a signature needs a groupId, an artifactId and a version", {
      at: reference.location,
    });
  }
  const { artifacts } = module;
  const request = artifacts.pluginRequest(reference, `the platform of ${module.id}`);
  return {
    rule: coordinates.artifactId,
    name: formatCoordinates(coordinates),
    async load() {
      const unset = /\$\{[^}]*\}/.exec(formatCoordinates(coordinates))?.[0];
      if (unset) {
        throw new NotRun(
          `its signature needs ${unset}, which a plugin may set during the build. Pass it with -D`,
        );
      }
      return apiInRepository(
        await artifacts.fileOf({ ...coordinates, extension }, request),
        module,
      );
    },
  };
}

function declaredVersion(id: string, { model }: ModuleContext): string | undefined {
  const rank = (one: ModelNode) => ["jar", "pom", "signature"].indexOf(one.text("type") ?? "jar");
  return [model.list("dependencies"), model.list(...MANAGED_DEPENDENCIES)]
    .flatMap((list) =>
      list.filter((one) => artifactKey(one) === id && rank(one) >= 0).sort((a, b) =>
        rank(b) - rank(a)
      )
    )[0]
    ?.text("version");
}
