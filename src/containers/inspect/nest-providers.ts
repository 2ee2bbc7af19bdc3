import { textOf } from '../../source/source-module';
import { isFunction, soleResult } from '../../source/tree';
import { tokenId } from '../reading/calls';
import { nestInjectionsOf } from '../nest/injections';
import { listingsOf, type ListedProvider, type Listing } from '../nest/listings';
import type { Placed, Sources } from '../reading/sources';
import { classAt, onOneLine } from './registered';
import type { Inventory, Service } from './types';

const writtenAs = (sources: Sources, { module, node }: Placed): string => onOneLine(textOf(sources.of(module), node));
const idOf = (sources: Sources, token: Placed): string => tokenId(token.node) ?? writtenAs(sources, token);

function describe(sources: Sources, entry: ListedProvider, exported: ReadonlySet<string>): Service {
  const { module, node, token, form, subject, lifetime } = entry;
  const requests = nestInjectionsOf(sources, entry).map((it) => ({
    module: it.module,
    node: it.node,
    id: it.token ? idOf(sources, it.token) : (/^@(.*\))/.exec(writtenAs(sources, it))?.[1] ?? '?'),
    isEager: !it.isForward,
    isCalled: false,
    isOptional: it.isOptional,
  }));
  const returned = form === 'factory' && isFunction(subject.node) ? soleResult(subject.node) : undefined;
  const inner = returned && isFunction(returned) ? soleResult(returned) : undefined;
  const result = inner ?? returned ?? subject.node;
  const named = form === 'class' ? result : result.type === 'NewExpression' ? result.callee : undefined;
  const passed =
    result.type === 'NewExpression'
      ? result.arguments.map((it) => writtenAs(sources, { module, node: it }))
      : undefined;
  return {
    module,
    node,
    id: idOf(sources, token),
    ...(named ? classAt(sources, { module, node: named }) : { built: undefined, className: undefined }),
    lifetime,
    isPublic: exported.has(sources.tokenOf(token)),
    isFactory: inner !== undefined,
    arguments: form === 'alias' ? [] : (passed ?? requests.map(({ id }) => `@${id}`)),
    requests,
    aliasOf: form === 'alias' ? idOf(sources, subject) : undefined,
  };
}

function inventoryOf(sources: Sources, { module, entries, exports }: Listing): Inventory {
  const exported = new Set(exports.map((it) => sources.tokenOf(it)));
  const services = entries.map((entry) => describe(sources, entry, exported));
  // Modules from packages provide what the source does not show, and Nest itself refuses to boot without a provider.
  return { file: module.path, library: 'nest', services, parameters: [], requests: [], known: undefined };
}

/** One for each module that lists providers or controllers. */
export function nestInventories(sources: Sources): Inventory[] {
  return listingsOf(sources)
    .filter(({ module, entries }) => module.file.role !== 'test' && entries.length > 0)
    .map((listing) => inventoryOf(sources, listing));
}
