import type * as t from '@babel/types';
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import { plainName, accessedName } from '../../source/source-module';
import type { CallOrNew } from '../../source/tree';
import type { Placed, Sources } from '../reading/sources';
import type { ClassDestination } from './destinations';

/** Every call of a method of this name, tests included. */
export function callsOfMethod(sources: Sources, name: string): Placed<t.CallExpression>[] {
  return sources.modules
    .filter((module) => sources.textOf(module).includes(`.${name}`))
    .flatMap((module) => sources.callsIn(module))
    .filter(
      (it): it is Placed<t.CallExpression> =>
        it.node.type === 'CallExpression' && accessedName(it.node.callee) === name,
    );
}

/** Every call of the library's export, with or without `new`. */
export function callsOfExport(sources: Sources, entry: ContainerEntry, name: string): Placed<CallOrNew>[] {
  return sources
    .modulesUsing(entry)
    .filter((module) => sources.textOf(module).includes(name))
    .flatMap((module) => sources.callsIn(module))
    .filter((call) => sources.nameIn(entry, call) === name);
}

/** The method that is given the class. A container is often a parameter, so only the method's name can tell. */
export function methodAt({ call }: ClassDestination): string {
  const callee = call?.node.callee;
  const isPromise = callee?.type === 'MemberExpression' && plainName(callee.object) === 'Promise';
  return (callee && !isPromise && accessedName(callee)) || '';
}

/** Whether a file that uses the library says this anywhere. */
export const isMentioned = (sources: Sources, entry: ContainerEntry, pattern: RegExp): boolean =>
  sources.modulesUsing(entry).some((module) => pattern.test(sources.textOf(module)));
