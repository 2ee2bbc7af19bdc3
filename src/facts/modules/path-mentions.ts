// Strings that may name source files for other code to load, as in `loadModules(['services/*.js'])`.
import type * as t from '@babel/types';
import { FOLDER_KEYS } from '../../ecosystem/module-loaders';
import { isCall, isMember, isNamed, keyName, lastName, lineOf, stringOf, unwrap } from '../../project/syntax';
import type { PathMention } from '../types';
import { rootOf, type ValueId } from '../values';
import type { Scope } from '../walk/scope';
import type { Walk } from '../walk/walk';

type Mention = Omit<PathMention, 'line' | 'receiver'>;

const MAX_DEPTH = 8;
const MAX_LENGTH = 300;
/** Stand for the file's own folder, for some other folder, and for text that is not known. */
const [HERE, SOME_FOLDER, SOME_TEXT] = ['\u0001', '\u0002', '\u0003'];
const THIS_FILE = `${HERE}/${SOME_TEXT}`;
const SOURCE_GLOB = /\*.*[jt]sx?[})]?$/;
const LOOKS_LIKE_PATH = /^(\.\.?\/|<rootDir>|[\w@-][\w@.-]*\/)\S*$|^[^\s/]+\.[cm]?[jt]sx?$|\brequire\(/;
const BUILDS_PATH = /^(join|resolve|normalize|fileURLToPath|pathToFileURL|dirname)$/;

const mentionsOfInitialiser = new WeakMap<t.Node, Mention[]>();

const isOnImportMeta = (node: t.Node): boolean => isMember(node) && node.object.type === 'MetaProperty';

/** `list.join('/')` and `Promise.resolve(x)` build no path. */
const isPathCall = ({ callee }: t.CallExpression | t.OptionalCallExpression): boolean =>
  BUILDS_PATH.test(lastName(callee) ?? '') &&
  (!isMember(callee) || /path|posix/i.test(lastName(callee.object) ?? 'path'));

function textOf(wrapped: t.Node, scope: Scope, depth: number): string {
  const node = unwrap(wrapped);
  if (depth > MAX_DEPTH) return SOME_TEXT;
  const of = (part: t.Node | undefined): string => (part ? textOf(part, scope, depth + 1) : '');
  const literal = stringOf(node);
  if (literal !== undefined) return literal;
  if (node.type === 'Identifier') return textOfName(node.name, scope, depth);
  if (isOnImportMeta(node)) return lastName(node) === 'dirname' ? HERE : THIS_FILE;
  if (node.type === 'BinaryExpression' && node.operator === '+') return of(node.left) + of(node.right);
  if (node.type === 'LogicalExpression') return of(node.right);
  if (node.type === 'TemplateLiteral')
    return node.quasis.map(({ value }, index) => (value.cooked ?? '') + of(node.expressions[index])).join('');
  if (node.type === 'NewExpression' && isNamed(node.callee, 'URL') && of(node.arguments[1]).startsWith(HERE))
    return `${HERE}/${of(node.arguments[0])}`;
  if (isCall(node) && lastName(node.callee) === 'cwd') return SOME_FOLDER;
  if (isCall(node) && isPathCall(node)) {
    const joined = node.arguments.map(of).join('/');
    if (lastName(node.callee) === 'dirname') return joined.replace(/\/[^/]*$/, '');
    if (joined.startsWith(SOME_TEXT)) return SOME_FOLDER + joined.slice(1);
    return /^[\w-]/.test(joined) ? `./${joined}` : joined;
  }
  return SOME_TEXT;
}

function textOfName(name: string, scope: Scope, depth: number): string {
  if (name === '__dirname') return HERE;
  if (name === '__filename') return THIS_FILE;
  const binding = scope.find(name);
  return binding?.initialiser ? textOf(binding.initialiser, binding.scope, depth + 1) : SOME_TEXT;
}

function mentionOf(text: string, keys: string[], mayBeWord: boolean): Mention | undefined {
  if (text === SOME_TEXT || text.length > MAX_LENGTH) return undefined;
  const rest = text.slice(1).replace(/^\//, '').replaceAll(SOME_TEXT, '*');
  if (text.startsWith(HERE)) return /^\*$/.test(rest) ? undefined : { path: `./${rest}`, from: 'file', keys };
  // After an unknown beginning, `/users` is far more often part of a URL.
  const isBelowFolder = text.startsWith(SOME_FOLDER) || (text.startsWith(SOME_TEXT) && SOURCE_GLOB.test(text));
  if (isBelowFolder) return /\w/.test(rest) ? { path: rest, from: 'anywhere', keys } : undefined;
  const isWord = /^[\w-]+$/.test(text) && (mayBeWord || FOLDER_KEYS.test(keys.at(-1) ?? ''));
  const isPath = isWord || LOOKS_LIKE_PATH.test(text) || SOURCE_GLOB.test(text);
  return isPath && !text.startsWith(SOME_TEXT) ? { path: text.replaceAll(SOME_TEXT, '*'), keys } : undefined;
}

function collect(wrapped: t.Node, scope: Scope, keys: string[], found: Mention[], mayBeWord = false): void {
  const node = unwrap(wrapped);
  if (keys.length > MAX_DEPTH) return;
  if (node.type === 'ArrayExpression') {
    for (const element of node.elements) if (element) collect(element, scope, keys, found, mayBeWord);
  } else if (node.type === 'ObjectExpression') {
    for (const it of node.properties)
      if (it.type === 'ObjectProperty') collect(it.value, scope, [...keys, keyName(it.key, it.computed) ?? ''], found);
  } else if (node.type === 'ConditionalExpression') {
    for (const branch of [node.consequent, node.alternate]) collect(branch, scope, keys, found, mayBeWord);
  } else if (isCall(node) && lastName(node.callee) === 'resolve' && !isPathCall(node) && node.arguments[0]) {
    collect(node.arguments[0], scope, keys, found);
  } else {
    const held = node.type === 'Identifier' ? heldMentions(node.name, scope) : undefined;
    const mention = held ? undefined : mentionOf(textOf(node, scope, 0), keys, mayBeWord);
    if (mention) found.push(mention);
    for (const it of held ?? []) found.push({ ...it, keys: [...keys, ...it.keys] });
  }
}

/** Those in the list or object that a variable holds. Undefined if it holds something else. */
function heldMentions(name: string, scope: Scope): Mention[] | undefined {
  const binding = scope.find(name);
  const held = binding?.initialiser && unwrap(binding.initialiser);
  if (!binding || (held?.type !== 'ArrayExpression' && held?.type !== 'ObjectExpression')) return undefined;
  let found = mentionsOfInitialiser.get(held);
  if (!found) {
    const collected: Mention[] = [];
    // Empty meanwhile, for an object that names itself.
    mentionsOfInitialiser.set(held, []);
    collect(held, binding.scope, [], collected);
    mentionsOfInitialiser.set(held, (found = collected));
  }
  return found;
}

/** Whether the current expression is exported or stored, so that another file may use it. */
function isHandedOut({ path }: Walk): boolean {
  const parent = path.at(-2)?.type;
  return parent === 'AssignmentExpression' || parent === 'ReturnStatement' || /^Export/.test(path.at(-4)?.type ?? '');
}

export function notePathArguments(walk: Walk, receiver: ValueId, nodes: readonly t.Node[]): void {
  const call = walk.path.at(-1);
  if (isCall(call) && isPathCall(call)) return notePathIfHandedOut(walk, call);
  // A bare word matters only to a loader that is set up as the file loads, as in `consign().include('routes')`.
  const mayBeWord = walk.frame.index === 0 && rootOf(walk.table.values, receiver).kind !== 'global';
  nodes.forEach((node, position) => {
    const found: Mention[] = [];
    // In `app.set('views', folder)`, the argument before says what the folder is for.
    const key = stringOf(nodes[position - 1]);
    collect(node, walk.scope, key === undefined ? [] : [key], found, mayBeWord);
    for (const mention of found) walk.facts.pathMentions.push({ ...mention, line: lineOf(node), receiver });
  });
}

/** For a value whose reader is not known. One that is part of an argument or of a larger literal is noted with that. */
export function notePathsIn(walk: Walk, node: t.Node): void {
  if (/^(ObjectProperty|(Array|Call|OptionalCall|New)Expression)$/.test(walk.path.at(-2)?.type ?? '')) return;
  notePaths(walk, node, walk.scope);
}

/** For a string, as in `exports.jobs = __dirname + '/jobs'`. */
export function notePathIfHandedOut(walk: Walk, node: t.Node): void {
  if (isHandedOut(walk)) notePathsIn(walk, node);
}

export function notePaths(walk: Walk, node: t.Node, scope: Scope): void {
  const found: Mention[] = [];
  collect(node, scope, [], found);
  for (const mention of found) walk.facts.pathMentions.push({ ...mention, line: lineOf(node) });
}
