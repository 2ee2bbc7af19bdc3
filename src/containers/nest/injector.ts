import { append } from '../../project/helpers/collections';
import type { Injector, InjectorContext } from '../injection/injector';
import { Application } from './application';
import { consumerOf, isNestClass, needsFunction, type NestConsumer } from './candidates';
import type { Listing } from './listings';
import { ProviderPlanner, type Provider } from './providers';
import { rewriteConsumer } from './rewrite-consumer';
import { rewriteListing } from './rewrite-listing';

/** Gives each class that Nest builds its dependencies as parameters, and the modules that list it their providers. */
export function createInjector(context: InjectorContext): Injector<NestConsumer> {
  const application = new Application(context.sources);
  const hasModules = application.listings.some(({ module }) => module.file.role !== 'test');
  return {
    mayBuild: (node) => hasModules && isNestClass(application, node),
    consumerOf: (node) => consumerOf(application, node),
    needsFunction: (site, consumer) => needsFunction(application, site, consumer),
    supply(classes, bench) {
      const planner = new ProviderPlanner(application, bench, classes, context);
      const byListing = new Map<Listing, Provider[]>();
      for (const lifted of classes) {
        const own = lifted.dependencies.map((item) => planner.providerFor(item));
        rewriteConsumer(application, bench, lifted, own);
        for (const provider of own) for (const listing of provider.listings) append(byListing, listing, provider);
        for (const { module } of lifted.consumer.listings) bench.open(lifted.node, module);
      }
      for (const [listing, added] of byListing) rewriteListing(bench, listing, added);
    },
  };
}
