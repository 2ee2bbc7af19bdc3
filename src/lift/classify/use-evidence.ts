import type { SiteFacts } from '../../facts/class-types';
import { StepKind, valuesOfSteps } from '../../facts/steps';
import { valueAt, type ValueId } from '../../facts/values';
import { argumentsTo } from '../../graph/functions';
import type { ClassNode, Module } from '../../graph/types';
import { obtain } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import type { Evidence } from '../types';

/** For each class of a file, the fields on which, or on whose members, it calls methods. */
const calledFieldsIn = memoiseWeakly(({ facts, classes }: Module) => {
  const found = new Map<ClassNode | undefined, Set<string>>();
  for (const id of valuesOfSteps(facts.functions, StepKind.call)) {
    const callee = valueAt(facts.values, id);
    if (callee.kind !== 'member') continue;
    for (let part = valueAt(facts.values, callee.of); part.kind === 'member'; part = valueAt(facts.values, part.of)) {
      const holder = valueAt(facts.values, part.of);
      if (holder.kind === 'this' && part.name) obtain(found, classes[holder.index], () => new Set()).add(part.name);
    }
  }
  return found;
});

const callsField = (owner: ClassNode, name: string): boolean =>
  [owner, ...owner.subclasses].some((node) => calledFieldsIn(node.module).get(node)?.has(name));

/** What a class calls methods on, in some of its functions. */
export function receiversIn({ module: { facts } }: ClassNode, indexes: readonly number[]): ValueId[] {
  const functions = indexes.map((index) => facts.functions[index]);
  const callees = valuesOfSteps(functions, StepKind.call).map((id) => valueAt(facts.values, id));
  return callees.flatMap((callee) => (callee.kind === 'member' ? callee.of : []));
}

export const isInsideSite = ({ facts }: ClassNode, site: SiteFacts): boolean =>
  facts.sites.some((it) => it.start < site.start && site.end <= it.end);

interface UseContext {
  /** The site is an argument of a `new` that is itself a dependency. */
  isInService: boolean;
  /** The class has methods that return `this`, so a call on a new instance may only set it up for someone else. */
  isChainable: boolean;
}

/** Whether the owner lets go of the instance. */
export function isHandedOn({ use }: SiteFacts, isChainable: boolean): boolean {
  if (use.kind === 'local') return use.passed || use.returned;
  return use.kind === 'called' ? isChainable : ['argument', 'returned', 'other'].includes(use.kind);
}

function evidenceOfPlace(owner: ClassNode, site: SiteFacts, { isInService, isChainable }: UseContext): Evidence[] {
  const { use, place } = site;
  const handedOn = { weight: place === 'constructor' || place === 'field' ? -1 : -2, text: 'is handed to other code' };
  switch (use.kind) {
    case 'field': {
      const isEntry = place === 'method' && use.inCollection && use.key === undefined;
      if (isEntry) return [{ weight: -1, text: `is one of the entries of \`${use.name}\`` }];
      const held = { weight: 1, text: `is kept in \`${use.name}\`` };
      const isUsed = callsField(owner, use.name) && (!use.inCollection || use.key !== undefined);
      return isUsed ? [held, { weight: 1, text: 'the class calls its methods' }] : [held];
    }
    case 'local':
      if (use.passed || use.returned)
        return use.called ? [{ weight: -1, text: 'is called, and handed to other code' }] : [handedOn];
      return [use.called ? { weight: 1, text: 'is only asked to do things' } : { weight: -1, text: 'is never called' }];
    case 'default':
      return isInsideSite(owner, site) ? [handedOn] : [{ weight: 2, text: 'is the default of a parameter' }];
    case 'called':
      return isChainable ? [] : [{ weight: 1, text: 'is only asked to do things' }];
    case 'nested':
      return isInService ? [{ weight: 1, text: 'is given to another service' }] : [handedOn];
    case 'super':
    case 'discarded':
      return [];
    default:
      return [handedOn];
  }
}

/** `this.stock = new Stock(this)` is a part of its owner rather than a service that the owner uses. */
function isGivenItsOwner({ module }: ClassNode, { callee, use }: SiteFacts): boolean {
  const isThis = (id: ValueId): boolean => valueAt(module.facts.values, id).kind === 'this';
  return use.kind === 'field' && argumentsTo(module, callee).some(isThis);
}

/** What the owner does with the instance. */
export function evidenceOfUse(owner: ClassNode, site: SiteFacts, context: UseContext): Evidence[] {
  return [
    ...evidenceOfPlace(owner, site, context),
    ...(site.repeated ? [{ weight: -1, text: 'is made for each item of a loop' }] : []),
    ...(isGivenItsOwner(owner, site) ? [{ weight: -1, text: 'is given its owner, as a part of it would be' }] : []),
  ];
}
