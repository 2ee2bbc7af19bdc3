import type { SiteFacts } from '../../facts/class-types';
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { valueAt } from '../../facts/values';
import { obtain } from '../../graph/collections';
import type { ClassNode, Module } from '../../graph/types';
import type { Evidence } from '../types';

const calledFields = new WeakMap<Module, Map<ClassNode | undefined, Set<string>>>();

/** For each class of a file, the fields on which, or on whose members, it calls methods. */
function findCalledFields({ facts, classes }: Module): Map<ClassNode | undefined, Set<string>> {
  const found = new Map<ClassNode | undefined, Set<string>>();
  for (const { steps } of facts.functions) {
    for (const step of steps) {
      const callee = valueAt(facts.values, valueOfStep(step));
      if (kindOfStep(step) !== StepKind.call || callee.kind !== 'member') continue;
      for (let part = valueAt(facts.values, callee.of); part.kind === 'member'; part = valueAt(facts.values, part.of)) {
        const holder = valueAt(facts.values, part.of);
        if (holder.kind === 'this' && part.name) obtain(found, classes[holder.index], () => new Set()).add(part.name);
      }
    }
  }
  return found;
}

function callsField(owner: ClassNode, name: string): boolean {
  return [owner, ...owner.subclasses].some((node) => {
    const byClass = calledFields.get(node.module) ?? findCalledFields(node.module);
    calledFields.set(node.module, byClass);
    return byClass.get(node)?.has(name);
  });
}

function evidenceOfPlace(owner: ClassNode, { use, place }: SiteFacts, isInService: boolean): Evidence[] {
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
      if (use.passed) return use.called ? [{ weight: -1, text: 'is called, and handed to other code' }] : [handedOn];
      return [use.called ? { weight: 1, text: 'is only asked to do things' } : { weight: -1, text: 'is never called' }];
    case 'called':
      return [{ weight: 1, text: 'is only asked to do things' }];
    case 'nested':
      return isInService ? [{ weight: 1, text: 'is given to another service' }] : [handedOn];
    case 'super':
    case 'discarded':
      return [];
    default:
      return [handedOn];
  }
}

/** What the owner does with the instance. `isInService`: it is an argument of a `new` that is itself a dependency. */
export function evidenceOfUse(owner: ClassNode, site: SiteFacts, isInService: boolean): Evidence[] {
  const found = evidenceOfPlace(owner, site, isInService);
  return site.repeated ? [...found, { weight: -1, text: 'is made for each item of a loop' }] : found;
}
