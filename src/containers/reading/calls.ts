import type * as t from '@babel/types';
import { accessedName, plainName, propertyName, writtenName, type SourceModule } from '../../source/source-module';
import { boundIdentifiers } from '../../source/scope';
import { callArguments, isCallOrNew, valueOfMember } from '../../source/tree';

export interface MethodCall {
  name: string;
  args: t.Node[];
  node: t.CallExpression;
}

/** Splits `a.b(1).c(2)` into `a` and its calls, first to last. */
export function chainOf(node: t.Node): { base: t.Node; calls: MethodCall[] } {
  const calls: MethodCall[] = [];
  let base = node;
  while (base.type === 'CallExpression' && base.callee.type === 'MemberExpression') {
    calls.unshift({ name: accessedName(base.callee) ?? '', args: base.arguments, node: base });
    base = base.callee.object;
  }
  return { base, calls };
}

/** `f` for `f()`, `a.f()` and `new f()`. */
export function calleeName(node: t.Node | undefined): string | undefined {
  return isCallOrNew(node) ? writtenName(node.callee) : undefined;
}

/** Whether this node calls or constructs the package's export, under whatever name it was imported. */
export function callsExport(node: t.Node, module: SourceModule, packageName: string, exported: string): boolean {
  if (!isCallOrNew(node)) return false;
  const { callee } = node;
  const binding = module.bindings.get(plainName(callee.type === 'MemberExpression' ? callee.object : callee) ?? '');
  if (binding?.kind !== 'import' || binding.specifier !== packageName) return false;
  return (accessedName(callee) ?? binding.exported) === exported;
}

/** The id in `receiver.method(token)`. */
export function lookedUpId(node: t.Node, method: RegExp, isReceiver: (node: t.Node) => boolean): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  return method.test(accessedName(node.callee) ?? '') && isReceiver(node.callee.object)
    ? writtenName(node.arguments[0])
    : undefined;
}

export function propertyValue(object: t.Node | undefined, name: string): t.Node | undefined {
  if (object?.type !== 'ObjectExpression') return undefined;
  const found = object.properties.find((member) => propertyName(member) === name);
  return found && valueOfMember(found);
}

/** The services that `({ mailer, port }) => …` destructures, by the variables that hold them. */
export function destructuredIds(receiver: t.Node | undefined): Map<string, string> {
  const members = receiver?.type === 'ObjectPattern' ? receiver.properties : [];
  return new Map(
    members.flatMap((member): [string, string][] => {
      const [id, variable] = [propertyName(member), boundIdentifiers(member)[0]];
      return id && variable ? [[variable.name, id]] : [];
    }),
  );
}

/** The token of a decorated parameter or property: what its `@inject(…)` is given, or else the name of its type. */
export const injectedToken = (inject: t.Node | undefined, type: t.Node | undefined): t.Node | undefined =>
  callArguments(inject)[0] ?? (type?.type === 'TSTypeReference' ? type.typeName : undefined);
