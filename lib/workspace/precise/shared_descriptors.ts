import { ModelBuilder } from "../../model/builder.ts";
import { type Environment, forDependencies } from "../../model/environment.ts";
import type { PomSource } from "../../model/pom_source.ts";
import { type DescriptorCache, InMemoryDescriptorCache } from "../../resolve/descriptor_cache.ts";
import { Resolver } from "../../resolve/graph/resolver.ts";
import type { Session } from "../../resolve/session.ts";

/** A resolver for each of two states of a project. */
export interface Resolvers {
  readonly before: Resolver;
  readonly after: Resolver;
  /** Whether each published POM means the same to both. */
  readonly areShared: boolean;
}

/**
 * Runs a job with resolvers that work out each published POM once for both states. If such a POM
 * turns out to have a parent or a BOM in the reactor, the job runs again without that saving.
 */
export async function withSharedDescriptors<T>(
  before: Session,
  after: Session,
  job: (resolvers: Resolvers) => Promise<T>,
): Promise<T> {
  const separately = () =>
    job({ before: new Resolver(before), after: new Resolver(after), areShared: false });
  if (propertiesOf(before.environment) !== propertiesOf(after.environment)) return separately();

  let reachedReactor = false;
  const poms: PomSource = {
    disk: after.poms.disk,
    publishedFiles: after.poms.publishedFiles,
    inReactor(coordinates) {
      const module = after.poms.inReactor(coordinates);
      if (module ?? before.poms.inReactor(coordinates)) reachedReactor = true;
      return module;
    },
    published: (coordinates, request) => after.poms.published(coordinates, request),
    versions: (coordinates, request) => after.poms.versions(coordinates, request),
  };
  const dependencyModels = new ModelBuilder(
    forDependencies(after.environment),
    poms,
    after.superPom,
  );
  const cache = new InMemoryDescriptorCache();
  const descriptorCache: DescriptorCache = {
    getOrBuild: (key, build) => cache.getOrBuild({ ...key, poms }, build),
  };
  const resolverFor = (session: Session) =>
    new Resolver({
      environment: session.environment,
      poms: session.poms,
      repositories: session.repositories,
      projects: (files) => session.projects(files),
      warn: session.warn,
      dependencyModels,
      descriptorCache,
    });
  const result = await job({
    before: resolverFor(before),
    after: resolverFor(after),
    areShared: true,
  });
  return reachedReactor ? separately() : result;
}

function propertiesOf(environment: Environment): string {
  return JSON.stringify([...forDependencies(environment).systemProperties]);
}
