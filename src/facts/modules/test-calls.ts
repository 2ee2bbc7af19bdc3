import type * as t from '@babel/types';
import { isTest } from '../../project/discovery/file-kinds';
import { isCall, isMember, isNamed, keyName, lastName, stringOf, unwrap, type Call } from '../../project/syntax';
import type { TestCall } from '../types';
import { PRIMITIVE, type ValueId } from '../values';
import type { Scope } from '../walk/scope';
import type { Walk } from '../walk/walk';
import { knownText } from './specifiers';

const MAX_DEPTH = 10;

/** A set-up file such as `jest.setup.js` is not named like a test. */
export const mayBeTestCode = (path: string, text: string): boolean =>
  isTest(path, '') || /spec|set-?up|features/i.test(path) || /mock|stub|spy/i.test(text);

/** The `'./db'` in `require.resolve('./db')`, `import('./db')`, `new URL('./db', base).href` or a constant of these. */
function pathIn(wrapped: t.Node, scope: Scope, depth = 0): [t.Node, Scope] {
  const node = unwrap(wrapped);
  if (depth > MAX_DEPTH) return [node, scope];
  const binding = node.type === 'Identifier' ? scope.find(node.name) : undefined;
  if (binding?.initialiser && !binding.reassigned) return pathIn(binding.initialiser, binding.scope, depth + 1);
  if (isMember(node) && node.object.type === 'NewExpression') return pathIn(node.object, scope, depth + 1);
  const isUrl = node.type === 'NewExpression' && isNamed(node.callee, 'URL');
  const inner = isUrl || (isCall(node) && locatesModule(node)) ? node.arguments[0] : undefined;
  return inner ? pathIn(inner, scope, depth + 1) : [node, scope];
}

function locatesModule({ callee }: Call): boolean {
  if (callee.type === 'Import' || lastName(callee) === 'fileURLToPath') return true;
  if (!isMember(callee) || lastName(callee) !== 'resolve') return false;
  return isNamed(callee.object, 'require') || callee.object.type === 'MetaProperty';
}

function keysOf(node: t.Node): string[] {
  if (node.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((it) => (it.type === 'SpreadElement' ? [] : (keyName(it.key, it.computed) ?? [])));
}

/** Records a call in what may be test code. Only the graph can tell whether it mocks anything. */
export function noteTestCall(walk: Walk, node: Call, callee: ValueId, values: readonly ValueId[]): void {
  const { scope } = walk;
  const calls = walk.facts.testCalls;
  if (!calls) return;
  const [first, ...others] = node.arguments;
  const call: TestCall = { callee, subject: values[0] ?? PRIMITIVE };
  const key = stringOf(others[0]);
  if (key !== undefined && /^\S{1,80}$/.test(key)) call.key = key;
  calls.push(call);
  if (!first) return;
  // Only the end of the file shows which variables never change.
  walk.atEnd.push(() => {
    const { text, whole } = knownText(...pathIn(first, scope));
    if (text === '' || /\s/.test(text.replace(/^\..*/, ''))) return;
    call.text = text;
    if (!whole) call.computed = true;
    const stubs = others.flatMap((it) => keysOf(pathIn(it, scope)[0]));
    if (stubs.length > 0) call.stubs = stubs;
  });
}

/** Most calls of a test are repeats, such as `expect(result)`. */
export function distinctCalls(calls: readonly TestCall[]): TestCall[] {
  return [...new Map(calls.map((call) => [JSON.stringify(call), call])).values()];
}
