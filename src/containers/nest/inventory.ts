import { NEST } from '../../ecosystem/containers/nest';
import { classAt, describeFactory, onOneLine } from '../inspect/registered';
import type { Inventory, Service, ServiceRequest } from '../inspect/types';
import type { Placed, Sources } from '../reading/sources';
import { Application } from './application';
import { nestInjectionsOf } from './injections';
import type { ListedProvider, Listing } from './listings';
import { isOutOfSight } from './visibility';
import { writtenName } from '../../source/source-module';

const writtenAs = (sources: Sources, placed: Placed): string => onOneLine(sources.textAt(placed));
const idOf = (sources: Sources, token: Placed): string => writtenName(token.node) ?? writtenAs(sources, token);

function requestsOf(application: Application, entry: ListedProvider): ServiceRequest[] {
  const { sources } = application;
  const { listing } = entry;
  return nestInjectionsOf(sources, entry).map(({ module, node, token, isForward, isOptional }) => {
    // Another module's provider may have the same id here as one of this module's.
    const isOwn = !!token && application.providersOf(sources.tokenOf(token)).some((it) => it.listing === listing);
    return {
      module,
      node,
      id: token ? idOf(sources, token) : (/^@(.*\))/.exec(writtenAs(sources, { module, node }))?.[1] ?? '?'),
      isEager: isOwn && !isForward,
      isCalled: false,
      isOptional: isOptional || entry.isConditional || !token || isOwn || !isOutOfSight(application, listing, token),
    };
  });
}

function describe(application: Application, entry: ListedProvider, exported: ReadonlySet<string>): Service {
  const { sources } = application;
  const { module, node, token, form, subject, lifetime } = entry;
  const requests = requestsOf(application, entry);
  const { passed, ...made } = describeFactory(sources, subject);
  return {
    module,
    node,
    id: idOf(sources, token),
    ...made,
    ...(form === 'class' && classAt(sources, subject)),
    lifetime,
    isPublic: exported.has(sources.tokenOf(token)),
    arguments: form === 'alias' ? [] : (passed ?? requests.map(({ id }) => `@${id}`)),
    requests,
    aliasOf: form === 'alias' ? idOf(sources, subject) : undefined,
  };
}

function inventoryOf(application: Application, { module, entries, exports }: Listing): Inventory {
  const exported = new Set(exports.map((it) => application.sources.tokenOf(it)));
  const services = entries.map((entry) => describe(application, entry, exported));
  // What other modules provide is not among these ids; a request for it is optional instead.
  const ids = new Set(entries.map(({ token }) => idOf(application.sources, token)));
  const known = { inside: ids, outside: ids };
  return { file: module.path, library: NEST.id, services, parameters: [], requests: [], known, spreadsScopes: true };
}

/** One for each module that lists providers or controllers. */
export function inventories(sources: Sources): Inventory[] {
  const application = new Application(sources);
  return application.listings
    .filter(({ module, entries }) => module.file.role !== 'test' && entries.length > 0)
    .map((listing) => inventoryOf(application, listing));
}
