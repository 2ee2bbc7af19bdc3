import { append } from '../../project/helpers/collections';
import type { Injector, InjectorContext } from '../injection/injector';
import { Application } from './application';
import { consumerOf, formOf, isNestClass, type NestConsumer } from './candidates';
import type { Listing } from './listings';
import { ProviderPlanner, type Provider } from './providers';
import { rewriteConsumer } from './rewrite-consumer';
import { rewriteListing } from './rewrite-listing';

/** Gives each class that Nest builds its dependencies as parameters, and the modules that list it their providers. */
export function createInjector({ sources, needy, share }: InjectorContext): Injector<NestConsumer> {
  const application = new Application(sources);
  const hasModules = application.listings.some(({ module }) => module.file.role !== 'test');
  return {
    mayBuild: (node) => hasModules && isNestClass(application, node),
    consumerOf: (node) => consumerOf(application, node),
    formOf: (site, consumer) => formOf(application, site, consumer),
    supply(classes, bench) {
      const consumers = new Map(classes.map(({ node, consumer }) => [node, consumer]));
      const plans = classes.map(({ plan }) => plan);
      const providers = new ProviderPlanner(application, bench, plans, consumers, needy, share).plan();
      const byListing = new Map<Listing, Provider[]>();
      for (const lifted of classes) {
        const own = providers.get(lifted.node) ?? [];
        rewriteConsumer(application, bench, lifted, own);
        for (const provider of own) for (const listing of provider.listings) append(byListing, listing, provider);
        for (const { module } of lifted.consumer.listings) bench.open(lifted.node, module);
      }
      for (const [listing, added] of byListing) rewriteListing(bench, listing, added);
    },
  };
}
