import type { Memo } from "../memo.ts";
import { InputError } from "../../source/input_error.ts";
import { packageOf } from "../names.ts";
import { type Api, type ApiClass, apiClass, apiOfClasses } from "./api.ts";

/** The members are JSON within JSON, so that only those of the classes in use are parsed. */
type KeptClass = Omit<ApiClass, "members"> & { readonly members: string };

/**
 * A signature file's classes, kept package by package as they are asked for. Keeping all would
 * double the time of the first run, and a project uses few of the packages.
 */
export function keptApi(memo: Memo, load: () => Api): Api {
  if (!memo.file) return load();
  let loaded: { api: Api; byPackage: Map<string, string[]> } | undefined;
  const whole = () => {
    if (loaded) return loaded;
    const api = load();
    return loaded = { api, byPackage: Map.groupBy(api.names(), packageOf) };
  };
  const packages = new Set(memo.value("API packages", () => [...whole().byPackage.keys()]));
  const parts = new Map<string, Api>();
  const partFor = (name: string): Api => {
    const key = `API of ${name}`;
    const kept = memo.read<KeptClass[]>(key)?.value;
    if (kept) return apiOfClasses(kept.map((one) => apiClass(one, () => JSON.parse(one.members))));
    const { api, byPackage } = whole();
    try {
      memo.write(key, byPackage.get(name)?.map((one) => keptClass(api.find(one)!)));
    } catch (error) {
      // Damage to a class's members is an error only for a run that needs them.
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    }
    return api;
  };
  return {
    names: () => whole().api.names(),
    find(name) {
      const part = packageOf(name);
      return packages.has(part) ? parts.getOrInsertComputed(part, partFor).find(name) : undefined;
    },
  };
}

function keptClass(one: ApiClass): KeptClass {
  return { ...one, members: JSON.stringify([...one.members()]) };
}
