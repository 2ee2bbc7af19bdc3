import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import type { KnownClass } from '../../lift/types';
import { TARGET_ENTRIES } from '../../ecosystem/containers/list';
import type { Copy } from '../sharing';
import type { Rule } from '../types';

/** What a project's containers add to its report. */
export interface Inspection {
  rules: Rule[];
  copies: Copy[];
  built: ReadonlySet<KnownClass | undefined>;
}

const mayHoldContainer = ({ facts }: Module): boolean =>
  facts.imports.some(({ specifier }) => TARGET_ENTRIES.some((entry) => entry.package === specifier)) ||
  facts.topLevelNames.some(([name]) => name === 'createContainer');

export function inspectContainers(graph: Graph): Inspection {
  // Reading a container needs the parser, which a report from the cache otherwise never loads.
  if (![...graph.modules.values()].some(mayHoldContainer)) return { rules: [], copies: [], built: new Set() };
  const { inventoriesOf } =
    require('../../containers/inspect/inventory') as typeof import('../../containers/inspect/inventory');
  const { containerRules } = require('./container-rules') as typeof import('./container-rules');
  const { copiesInContainer } = require('./copies') as typeof import('./copies');
  const inventories = inventoriesOf(graph);
  return {
    rules: containerRules(inventories),
    copies: inventories.flatMap(copiesInContainer),
    built: new Set(inventories.flatMap(({ services }) => services.map(({ built }) => built))),
  };
}
