import type * as t from '@babel/types';
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import type { Module } from '../../graph/types';
import { plainName, accessedName } from '../../source/source-module';
import { walk } from '../../source/tree';
import type { Placed, Sources } from '../reading/sources';
import type { ClassDestination } from './destinations';

/** Every call of a method of this name, tests included. */
export function callsOfMethod(sources: Sources, name: string): Placed<t.CallExpression>[] {
  const mentions = (module: Module): boolean => sources.textOf(module).includes(`.${name}`);
  return [...sources.graph.modules.values()].filter(mentions).flatMap((module) => {
    const calls: Placed<t.CallExpression>[] = [];
    walk(sources.of(module).program, (node) => {
      if (node.type === 'CallExpression' && accessedName(node.callee) === name) calls.push({ module, node });
    });
    return calls;
  });
}

/** Every call of the library's export, with or without `new`. */
export function callsOfExport(
  sources: Sources,
  entry: ContainerEntry,
  name: string,
): Placed<t.CallExpression | t.NewExpression>[] {
  const mentions = (module: Module): boolean => sources.textOf(module).includes(name);
  return sources
    .modulesUsing(entry)
    .filter(mentions)
    .flatMap((module) => {
      const calls: Placed<t.CallExpression | t.NewExpression>[] = [];
      walk(sources.of(module).program, (node) => {
        const isCall = node.type === 'CallExpression' || node.type === 'NewExpression';
        if (isCall && sources.nameIn(entry, { module, node }) === name) calls.push({ module, node });
      });
      return calls;
    });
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
