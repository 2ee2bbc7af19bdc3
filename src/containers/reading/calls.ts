import type * as t from '@babel/types';
import type { Code } from '../../wire/code/code';
import type { Registration } from '../../wire/model';
import { plainName, accessedName, propertyName, type SourceModule } from '../../source/source-module';
import type { ContainerLibrary, Writing } from '../target';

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
  if (node?.type !== 'CallExpression' && node?.type !== 'NewExpression') return undefined;
  return plainName(node.callee) ?? accessedName(node.callee);
}

/** Whether this node calls or constructs the package's export, under whatever name it was imported. */
export function callsExport(node: t.Node, module: SourceModule, packageName: string, exported: string): boolean {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return false;
  const { callee } = node;
  const binding = module.bindings.get(plainName(callee.type === 'MemberExpression' ? callee.object : callee) ?? '');
  if (binding?.kind !== 'import' || binding.specifier !== packageName) return false;
  return (accessedName(callee) ?? binding.exported) === exported;
}

/** `mailer` for the tokens `'mailer'` and `TYPES.mailer`; a class or a constant gives its name. */
export function tokenId(token: t.Node | undefined): string | undefined {
  return token && (plainName(token) ?? accessedName(token));
}

/** The id in `receiver.method(token)`. */
export function lookedUpId(node: t.Node, method: RegExp, isReceiver: (node: t.Node) => boolean): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  return method.test(accessedName(node.callee) ?? '') && isReceiver(node.callee.object)
    ? tokenId(node.arguments[0])
    : undefined;
}

export function propertyValue(object: t.Node | undefined, name: string): t.Node | undefined {
  if (object?.type !== 'ObjectExpression') return undefined;
  const found = object.properties.find((member) => propertyName(member) === name);
  return found?.type === 'ObjectProperty' ? found.value : found;
}

export function withLifetime(
  target: ContainerLibrary,
  { lifetime }: Registration,
  resolver: Code,
  writing: Writing,
): Code {
  if (lifetime === 'transient') return resolver;
  const [before, after] = target.lifetime(lifetime, writing);
  return [...before, ...resolver, ...after];
}
