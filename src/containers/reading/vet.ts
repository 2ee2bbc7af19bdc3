import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import type { ExistingContainer } from '../../wire/model';
import { exportedName, exportsObject, replacesExports } from '../../source/module-exports';
import { namesBoundAlong, namesBoundBy } from '../../source/scope';
import { plainName, accessedName, textOf } from '../../source/source-module';
import { holds, isCallOrNew, isFunction, nodesIn, pathTo, walk, type CallOrNew } from '../../source/tree';
import { chainOf } from './calls';
import { claimedIds } from './claimed-ids';
import { registeringStatements, receiverOf } from '../writing/registering-statements';
import {
  ENVIRONMENT_FUNCTIONS,
  exportedAlias,
  objectNamed,
  publicObject,
  returnedBy,
  type ContainerLayout,
} from './layout';
import type { ContainerSource, ReadRegistration } from './read';
import { namesInEnvironment } from '../writing/environments';
import { startOf } from '../../project/syntax';
import { isPlainTarget } from '../target';
import { countEach } from '../../project/helpers/collections';

export type VettedContainer = ContainerSource & ExistingContainer;

/** Works out how far each container can be relied on, since a person may have written or edited it. */
export function vetContainers(graph: Graph, containers: readonly ContainerSource[]): VettedContainer[] {
  return containers.map((container) => {
    const { layout, module } = container;
    const counts = countEach(claimedIds(graph, container, containers));
    const registering = new Set([layout.home.declaration, ...registeringStatements(layout)]);
    return {
      ...container,
      registrations: container.registrations.map((it) => vetted(layout, it, registering, counts.get(it.id) ?? 0)),
      claimedIds: [...counts.keys()],
      takesRoots: !graph.project.entryPoints.includes(module.path) && canHandOut(layout),
      ownCode: ownCode(layout),
      overridesIn: (environment) => namesInEnvironment(layout, environment),
    };
  });
}

/** `claims` is how many places register its id. */
function vetted(
  layout: ContainerLayout,
  it: ReadRegistration,
  registering: Set<t.Statement>,
  claims: number,
): ReadRegistration {
  const { module, home, target } = layout;
  const { node, subject, isQualified } = it.found;
  const path = pathTo(module.program, startOf(subject)).filter((outer) => holds(outer, node));
  const statement = path[path.indexOf(home.block) + 1] as t.Statement;
  const call = path.findLast(({ type }) => type === 'CallExpression' || type === 'ExpressionStatement');
  const around = namesBoundAlong(path.slice(path.indexOf(home.block) + 1));
  const inside = nodesIn(subject).flatMap(namesBoundBy);
  const isOwn =
    isPlainTarget(target) ||
    statement === home.declaration ||
    (call !== undefined && plainName(receiverOf(call)) === home.variable && !around.has(home.variable));
  const receiver = inside.filter((name) => name === it.receiver).length === 1 ? it.receiver : undefined;
  const usable = target.takesNamedArguments?.(it.found, module.text) ? undefined : receiver;

  return {
    ...it,
    receiver: usable,
    isSealed: !isOwn || (usable === undefined && inside.includes(home.variable)),
    mayDiffer: !isOwn || !registering.has(statement) || claims > 1 || isQualified === true,
  };
}

/** Whether another file can import the container and ask it for a new service. */
function canHandOut(layout: ContainerLayout): boolean {
  const { module, home, instance, target } = layout;
  const isClosed = replacesExports(module) && !exportsObject(module);
  if (isClosed && !exportedName(module, exportedAlias(layout) ?? instance)) return false;
  const returned = returnedBy(home);
  return (
    home.block === module.program ||
    (isPlainTarget(target) && !!publicObject(layout)) ||
    (!!returned &&
      plainName(chainOf(returned).base) === home.variable &&
      !chainOf(returned).calls.some(({ name }) => name !== 'register'))
  );
}

const HELPERS = new Set([
  'require',
  'Symbol',
  'singleton',
  'scoped',
  'loadEnvFiles',
  ...Object.values(ENVIRONMENT_FUNCTIONS),
]);

/** What the file runs as it loads, apart from creating and filling the container. */
function ownCode({ module, home, creation, target, names }: ContainerLayout): t.Node[] {
  const isWiring = (call: CallOrNew): boolean => {
    if (/^(resolve|get|build|load|cradle)/.test(accessedName(call.callee) ?? '')) return false;
    let base: t.Node = call;
    while ('callee' in base || base.type === 'MemberExpression') base = 'callee' in base ? base.callee : base.object;
    const name = plainName(base) ?? '';
    const binding = module.bindings.get(name);
    if (binding?.kind === 'import') return target.packages.includes(binding.specifier);
    if (name === 'require') return call.callee === base;
    return name === home.variable || name === 'Object' || binding?.statement === creation || HELPERS.has(name);
  };
  const parameters = objectNamed(module, names.parameters);
  const found: t.Node[] = [];
  for (const block of new Set([module.program, home.block])) {
    walk(block, (node) => {
      const acts = isCallOrNew(node)
        ? !isWiring(node)
        : node.type === 'AssignmentExpression' && !/^(module\.)?exports\b/.test(textOf(module, node));
      if (acts) found.push(node);
      return !acts && !isFunction(node) && node !== parameters;
    });
  }
  return found;
}
