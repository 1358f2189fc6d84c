import type { CheckName } from "../../checks/checks.ts";
import type { Rule } from "../../checks/custom/rule.ts";

/**
 * What to check besides, or instead of, what the POMs configure. Paths count from the working
 * folder. An option that belongs to a check turns that check on.
 */
export interface CheckOptions {
  /** Runs only these, even without an execution in the POM. By default, all that is configured. */
  readonly checks?: readonly CheckName[];
  /** Counts only the executions that `mvn PHASE` would run. By default, all count. */
  readonly phase?: string;
  /** A baseline file, whose findings are suppressed. */
  readonly baseline?: string;
  /**
   * Accepts all of today's findings: `changes` gets the new baseline, unless a POM is missing.
   * The file is `baseline`, or else `pomtools-baseline.json`.
   */
  readonly updateBaseline?: boolean;
  /** Fails also if a rule could not be run, or if there is no rule. */
  readonly strict?: boolean;
  /** Reports errors as warnings. */
  readonly warnOnly?: boolean;
  /** Is called before each module is checked, with its number from 1. */
  readonly onProgress?: (module: number, total: number) => void;

  /** `enforcer`: rules files to run instead of the POMs' rules. */
  readonly rulesFiles?: readonly string[];
  /** `enforcer`: the Maven for `requireMavenVersion`; the wrapper's or the installed by default. */
  readonly mavenVersion?: string;
  /** `custom`: rules of your own, which run on every module. */
  readonly customRules?: readonly Rule[];
  /** `policy`: life-cycle files. */
  readonly policies?: readonly string[];
  /** `policy`: the restricted scopes that the build counts as being in. */
  readonly policyScopes?: readonly string[];
  /** `dep-mgt`: lets no dependency have a version of its own. */
  readonly requireManaged?: boolean;

  /** Folders and jars to check instead of the project. `lib/*` is every jar in `lib`. */
  readonly classes?: readonly string[];
  /** What `classes` run with, in the same form. */
  readonly classpath?: readonly string[];
  /** A JDK's folder or release; by default that of JAVA_HOME, the PATH or toolchains.xml. */
  readonly jdk?: string;
  /** `duplicates`: puts the result files that the POMs configure into `changes`. */
  readonly resultFiles?: boolean;
  /** `duplicates`: lets a POM place its result file outside the project. */
  readonly allowOutside?: boolean;
  /** `links`: the classes to start from; `project` by default. */
  readonly roots?: "project" | "all";
  /** `links`: Expediter reports, whose issues are suppressed. */
  readonly ignoreReports?: readonly string[];
  /** `links`: the path of an Expediter report to put into `changes`. It takes one module. */
  readonly linksReport?: string;
  /** `forbidden`: more files of forbidden signatures. */
  readonly forbiddenSignatures?: readonly string[];
  /** `forbidden`: more bundled signatures, such as `jdk-unsafe`. */
  readonly bundledSignatures?: readonly string[];
  /** `api`: Java releases to keep to. `forbidden` takes the first as its target version. */
  readonly releases?: readonly number[];
  /** `api`: platforms to keep to, each a `.signature` or `.expediter` file, or its `g:a:v`. */
  readonly platforms?: readonly string[];
  /** `api`: takes all the `releases` and `platforms` as one platform. */
  readonly mergePlatforms?: boolean;
  /** `api`: classes that may be used anyway, such as `sun.misc.*`. */
  readonly ignoreClasses?: readonly string[];
  /** `api`: jars, such as `slf4j-*`, whose classes must be in the platform too. */
  readonly excludeJars?: readonly string[];
  /** `api` and `forbidden`: more annotations that suppress findings. */
  readonly annotations?: readonly string[];
}
