import type * as t from '@babel/types';
import { plainName, textOf } from '../../source/source-module';
import { isFunction, variablesIn } from '../../source/tree';
import { chainOf } from '../reading/calls';
import { ENVIRONMENT_FUNCTIONS, type ContainerLayout } from '../reading/layout';

/** The variable that a statement such as `di.register(...)` starts from. */
export function receiverOf(node: t.Node): t.Node {
  return chainOf(node.type === 'ExpressionStatement' ? node.expression : node).base;
}

function registers({ home, target }: ContainerLayout, statement: t.Statement): boolean {
  if (statement.type !== 'ExpressionStatement' || plainName(receiverOf(statement)) !== home.variable) return false;
  return [statement, ...chainOf(statement.expression).calls.map(({ node }) => node)].some(
    (node) => target.registrationsAt(node).length > 0 || target.collected?.(node) !== undefined,
  );
}

/** Whether running the statement may ask the container for a service, itself or through a function of the file. */
function mayAsk(layout: ContainerLayout, statement: t.Statement): boolean {
  const { home, module } = layout;
  const leadsToContainer = (name: string): boolean => {
    const binding = module.bindings.get(name);
    if (name === home.variable) return true;
    if (!binding || binding.kind === 'import' || name === ENVIRONMENT_FUNCTIONS.library) return false;
    return textOf(module, binding.declaration).includes(`${home.variable}.`);
  };
  const own = registers(layout, statement) ? receiverOf(statement) : undefined;
  return variablesIn(statement, (node) => !isFunction(node)).some((it) => it !== own && leadsToContainer(it.name));
}

/** The statements that fill a library's container before anything can use it. They always run, and in time. */
export function registeringStatements(layout: ContainerLayout): t.Statement[] {
  const { block, declaration } = layout.home;
  const later = block.body.slice(block.body.indexOf(declaration) + 1);
  const firstUse = later.findIndex((statement) => mayAsk(layout, statement));
  return later.slice(0, firstUse < 0 ? undefined : firstUse).filter((statement) => registers(layout, statement));
}
