import { observed } from "../../model/property_view.ts";
import type { Invocation } from "../invocation.ts";

/** What the models and rules of a run have read of its environment variables and its clock. */
export class Readings {
  /** Each as `env.NAME`, set or not, and the properties that are worked out only on demand. */
  readonly variables = new Set<string>();
  /** Set if something has gone through all the variables. */
  hasListedVariables = false;
  /** The texts of `${maven.build.timestamp}` that would be different later in the day. */
  readonly timestamps = new Set<string>();

  /** The same invocation, with this object listening. */
  listeningTo(invocation: Invocation): Invocation {
    const { environment, machineProperties } = invocation;
    const onRead = (name?: string) => {
      if (name === undefined) this.hasListedVariables = true;
      else if (name.startsWith("env.")) this.variables.add(name);
    };
    return {
      ...invocation,
      machineProperties: observed(machineProperties, onRead),
      environment: {
        ...environment,
        systemProperties: observed(environment.systemProperties, onRead),
        rareProperty: (name) => {
          const value = environment.rareProperty?.(name);
          if (value !== undefined) this.variables.add(name);
          return value;
        },
        onTimeOfDay: (text) => this.timestamps.add(text),
      },
    };
  }
}
