import type { Graph } from '../../graph/graph';
import type { KnownClass, Module } from '../../graph/types';
import { FACTORY_FUNCTION, FRAMEWORK_ENTRIES, isPackageOf, TARGET_ENTRIES } from '../../ecosystem/containers/list';
import type { Copy } from '../sharing';
import type { Rule } from '../types';

/** What a project's containers add to its report. */
export interface Inspection {
  rules: Rule[];
  copies: Copy[];
  built: ReadonlySet<KnownClass | undefined>;
}

const READ_ENTRIES = [...TARGET_ENTRIES, ...FRAMEWORK_ENTRIES];

const mayHoldContainer = ({ facts }: Module): boolean =>
  facts.imports.some(({ specifier }) => READ_ENTRIES.some((entry) => isPackageOf(entry, specifier))) ||
  facts.topLevelNames.some(([name]) => name === FACTORY_FUNCTION);

export function inspectContainers(graph: Graph): Inspection {
  // Reading a container needs the parser, which a report from the cache otherwise never loads.
  if (![...graph.modules.values()].some(mayHoldContainer)) return { rules: [], copies: [], built: new Set() };
  const { inventoriesOf } =
    require('../../containers/inspect/inventory') as typeof import('../../containers/inspect/inventory');
  const { containerRules } = require('./container-rules') as typeof import('./container-rules');
  const { copiesInContainer } = require('./copies') as typeof import('./copies');
  const inventories = inventoriesOf(graph);
  // A framework shares by its own rules, and not by the config's lifetimes.
  const containers = inventories.filter(({ library }) => !FRAMEWORK_ENTRIES.some(({ id }) => id === library));
  return {
    rules: containerRules(inventories),
    copies: containers.flatMap(copiesInContainer),
    built: new Set(containers.flatMap(({ services }) => services.map(({ built }) => built))),
  };
}
