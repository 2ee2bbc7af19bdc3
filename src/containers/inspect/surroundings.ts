// What the rest of the project does with a container: asks it for services, and registers more.
import type * as t from '@babel/types';
import type { Module } from '../../graph/types';
import { exportedName } from '../../source/module-exports';
import { accessedName, propertyName, textOf, writtenName, type SourceModule } from '../../source/source-module';
import { nodesIn, walk } from '../../source/tree';
import { calleeName } from '../reading/calls';
import { publicObject } from '../reading/layout';
import type { Sources } from '../reading/sources';
import { registrationsIn, type ContainerSource } from '../reading/read';
import { isPlainTarget, type ContainerLibrary } from '../target';
import { isConstantToken, requestsIn } from './requests';
import type { Inventory, ServiceRequest } from './types';
import { contains, endOf, spanOf, startOf } from '../../project/syntax';
import { importersOf, importsPackage } from '../../graph/modules';

/** Ways to fill a container that leave no id in the source. */
const FILLS_UNSEEN =
  /\b(loadModules|autoBindInjectable|autobind|buildProviderModule)\b|@(registry|Service)\b|\bparent\s*[:=]/;

export function requestsFromOutside(sources: Sources, home: Module, container: ContainerSource): ServiceRequest[] {
  const { layout, registrations } = container;
  const { target, instance } = layout;
  const exported = exportedName(container.module, instance);
  const others = [...new Set(importersOf(sources.graph, home))].filter((it) => it.file.role !== 'test');
  const fromOthers = others.flatMap((module) => {
    const { imports, program } = sources.of(module);
    const containers = imports
      .filter((it) => it.exported === exported && sources.imported(module, it.specifier) === home)
      .map(({ name }) => name);
    return containers.length > 0 ? requestsIn({ sources, module, target, containers }, program) : [];
  });
  const own = requestsIn({ sources, module: home, target, containers: [instance] }, container.module.program).filter(
    ({ node }) => !registrations.some((it) => contains(it, spanOf(node))),
  );
  return [...own, ...fromOthers];
}

/** The ids that a call registers; undefined among them stands for any. */
function registeredBy(
  sources: Sources,
  module: Module,
  node: t.CallExpression,
  target: ContainerLibrary,
): (string | undefined)[] {
  const name = calleeName(node) ?? '';
  const [first] = node.arguments;
  if (!first || !target.registers?.test(name) || first.type === 'ThisExpression') return [];
  if (first.type === 'ObjectExpression' && target.collect) return first.properties.map(propertyName);
  if (first.type === 'ObjectExpression') return [target.registrationsAt(node)[0]?.id];
  // Where registrations are collected, a lone argument is an object of registrations.
  const isToken = isConstantToken({ sources, module }, first) && (!target.collect || node.arguments.length > 1);
  const value = sources.valueOf({ module, node: first }).node;
  return isToken ? [writtenName(first), ...(value.type === 'StringLiteral' ? [value.value] : [])] : [undefined];
}

function keysOf(object: t.ObjectExpression, source: SourceModule, readable: string[]): (string | undefined)[] {
  return object.properties.flatMap((it) =>
    it.type === 'SpreadElement' && readable.includes(textOf(source, it.argument)) ? [] : [propertyName(it)],
  );
}

function plainIds({ layout, module }: ContainerSource): (string | undefined)[] {
  const { home, names, target } = layout;
  const ids: (string | undefined)[] = [];
  walk(home.block, (node) => {
    const object = startOf(node) < endOf(home.declaration) ? target.collected?.(node) : undefined;
    if (object) ids.push(...keysOf(object, module, [names.parameters, 'overrides']));
    const written = node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression' && node.left;
    if (written && textOf(module, written.object) === home.variable) ids.push(accessedName(written));
  });
  return ids;
}

function libraryIds(sources: Sources, home: Module, { layout }: ContainerSource): (string | undefined)[] {
  const importers = new Set(importersOf(sources.graph, home));
  const modules = sources.modules.filter(
    (it) => it.file.role !== 'test' && (importers.has(it) || importsPackage(it, layout.target.packages[0])),
  );
  return modules.flatMap((module) => {
    const text = sources.textOf(module);
    if (FILLS_UNSEEN.test(text)) return [undefined];
    const nodes = /register|bind|set/.test(text) ? nodesIn(sources.of(module).program) : [];
    return nodes.flatMap((it) =>
      it.type === 'CallExpression' ? registeredBy(sources, module, it, layout.target) : [],
    );
  });
}

export function knownIds(sources: Sources, home: Module, container: ContainerSource): Inventory['known'] {
  const { layout, parameters } = container;
  const all = [
    ...registrationsIn(layout).map(({ id }) => id),
    ...parameters.map(({ name }) => name),
    ...(isPlainTarget(layout.target) ? plainIds(container) : libraryIds(sources, home, container)),
  ];
  if (!all.every((id) => id !== undefined)) return undefined;
  const exposed = publicObject(layout)?.properties;
  const handedOut = (exposed ?? []).flatMap((it) => propertyName(it) ?? []);
  const exposesAll = exposed?.length !== handedOut.length;
  return { inside: new Set(all), outside: new Set([...handedOut, ...(exposesAll ? all : [])]) };
}
