import type * as t from '@babel/types';
import type { Scope } from '../walk/scope';
import { isCall, isNamed, lastName, stringOf, unwrap, type Call } from '../../project/syntax';

/** As much of a string as is known, from its beginning. */
export interface KnownText {
  text: string;
  whole: boolean;
  /** It is a path from the file's own folder, which `.` stands for. */
  isAnchored?: boolean;
}

const NOTHING_KNOWN: KnownText = { text: '', whole: false };
const MAX_DEPTH = 20;

const literal = (text: string): KnownText => ({ text, whole: true });

function concatenated(parts: readonly KnownText[]): KnownText {
  const open = parts.findIndex((it) => !it.whole);
  const known = open < 0 ? parts : parts.slice(0, open + 1);
  const isAnchored = known.find((it) => it.text !== '')?.isAnchored;
  return { text: known.map((it) => it.text).join(''), whole: open < 0, isAnchored };
}

function ofPathCall({ callee, arguments: given }: Call, of: (node: t.Node) => KnownText): KnownText {
  const name = lastName(callee);
  const [first, ...rest] = given.map(of);
  if (!first?.isAnchored) return NOTHING_KNOWN;
  if (name === 'join' || (name === 'resolve' && !rest.some((it) => it.text.startsWith('/'))))
    return concatenated([first, ...rest.flatMap((it) => [literal('/'), it])]);
  if (name === 'dirname' && first.whole) return concatenated([first, literal('/..')]);
  return name === 'realpathSync' ? first : NOTHING_KNOWN;
}

/**
 * What is known of a specifier: `./plugins/` for `path.join(__dirname, 'plugins', name)`. With a scope it follows
 * variables that are set once, which only the end of the file can show.
 */
export function knownText(wrapped: t.Node | undefined, scope?: Scope, depth = 0): KnownText {
  if (!wrapped || depth > MAX_DEPTH) return NOTHING_KNOWN;
  const node = unwrap(wrapped);
  const of = (part: t.Node): KnownText => knownText(part, scope, depth + 1);
  const text = stringOf(node);
  if (text !== undefined) return literal(text);
  if (isNamed(node, '__dirname')) return { text: '.', whole: true, isAnchored: true };
  if (node.type === 'BinaryExpression' && node.operator === '+') return concatenated([of(node.left), of(node.right)]);
  if (node.type === 'TemplateLiteral') {
    return concatenated(
      node.quasis.flatMap(({ value }, i) => [literal(value.cooked ?? ''), ...node.expressions.slice(i, i + 1).map(of)]),
    );
  }
  if (isCall(node)) return isOwnFolder(node) ? { text: '.', whole: true, isAnchored: true } : ofPathCall(node, of);
  const binding = node.type === 'Identifier' ? scope?.find(node.name) : undefined;
  return binding && !binding.reassigned ? knownText(binding.initialiser, binding.scope, depth + 1) : NOTHING_KNOWN;
}

/** `dirname(__filename)`, with or without `realpathSync`. */
function isOwnFolder({ callee, arguments: [argument] }: Call): boolean {
  const file = isCall(argument) && lastName(argument.callee) === 'realpathSync' ? argument.arguments[0] : argument;
  return lastName(callee) === 'dirname' && isNamed(file, '__filename');
}
