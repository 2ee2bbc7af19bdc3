import type * as t from '@babel/types';
import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { endOf, isCall, isMember, isPrimitiveLiteral, lastName, startOf, stringOf, unwrap } from '../../project/syntax';
import { argumentList, globalName, type Code } from '../code/code';
import { siteKey, type DraftRegistration, type Passed } from '../registrations/draft';
import type { RegistrationDrafter } from '../registrations/drafter';
import { isNeverUndefined, isUndefined } from '../code/expressions';
import { effectOf } from '../../source/node-effects';
import type { CodeEdit } from '../model';
import { assignedNames, boundIdentifiers } from '../../source/scope';
import { propertyName, type SourceModule } from '../../source/source-module';
import { isFunction, isLoop, isSpread, nodesIn, pathTo, walk, type CallOrNew } from '../../source/tree';
import { nameOfClass } from '../known-classes';
import type { KnownClass } from '../../graph/types';
import { signatureOf } from './signature';

/** Which calls are trusted never to give undefined: none, all (in a test), or a container's look-ups of these ids. */
export type Trust = 'nothing' | 'calls' | ReadonlySet<string>;

/** `services.id`, `services.id()`, `resolve('id')` or `get(TYPES.id)`. */
function looksUp(module: SourceModule, node: t.Node, ids: ReadonlySet<string>): boolean {
  const asked = isCall(node) ? node.callee : node;
  const keys = isCall(node) ? [asked, ...node.arguments.slice(0, 1)] : [asked];
  let receiver = asked;
  while (isMember(receiver)) receiver = receiver.object;
  const name = lastName(receiver) ?? '';
  const binding = module.bindings.get(name);
  // tsyringe's own container is an import.
  const isForeign = binding ? binding.kind === 'import' && keys.length === 1 : STANDARD_GLOBALS.has(name);
  return !isForeign && keys.some((key) => ids.has(stringOf(key) ?? lastName(key) ?? ''));
}

function isSurelyDefined(module: SourceModule, wrapped: t.Node, trust: Trust, depth = 0): boolean {
  const node = unwrap(wrapped);
  if (isCall(node) || isMember(node)) {
    return typeof trust === 'object' ? looksUp(module, node, trust) : trust === 'calls' && isCall(node);
  }
  if (node.type !== 'Identifier' || depth > 2) return isNeverUndefined(node);
  // Every variable of that name in the file is looked at, whichever is meant.
  const values: (t.Node | undefined)[] = [];
  const binds = (pattern: t.Node): boolean => boundIdentifiers(pattern).some(({ name }) => name === node.name);
  walk(module.program, (inner) => {
    if (isFunction(inner) && inner.params.some(binds)) values.push(undefined);
    const [target, value] =
      inner.type === 'VariableDeclarator'
        ? [inner.id, inner.init]
        : inner.type === 'AssignmentExpression'
          ? [inner.left, inner.right]
          : [];
    if (!target || !binds(target)) return;
    // Only a test is trusted to have set a variable, in its hooks, before it uses it.
    if (value || trust === 'nothing') values.push(target.type === 'Identifier' ? (value ?? undefined) : undefined);
  });
  return values.length > 0 && values.every((value) => value && isSurelyDefined(module, value, trust, depth + 1));
}

/** A `var` is also set anew by each declaration that runs, as in a loop. */
function mayChange({ program }: SourceModule, name: string): boolean {
  const declaresIt = (node: t.Node): boolean =>
    node.type === 'VariableDeclaration' &&
    node.kind === 'var' &&
    node.declarations.flatMap(({ id }) => boundIdentifiers(id)).some((it) => it.name === name);
  const isSetInLoop = nodesIn(program).some((node) => declaresIt(node) && pathTo(program, startOf(node)).some(isLoop));
  return isSetInLoop || assignedNames(program).has(name);
}

function passedInPlace(drafter: RegistrationDrafter, module: SourceModule, argument: t.Node, trust: Trust): Passed {
  const isLiteral = isPrimitiveLiteral(argument);
  const members =
    argument.type === 'ObjectExpression' && argument.properties.every(propertyName) ? argument.properties : undefined;
  const valueOf = (member: t.Node): t.Node => (member.type === 'ObjectProperty' ? member.value : argument);
  const name = argument.type === 'Identifier' ? argument.name : undefined;
  return {
    code: isLiteral ? drafter.copier.value(argument, { module, enclosing: new Set() }) : [globalName(name ?? '')],
    // These two walk the file, and are seldom asked for.
    get neverUndefined() {
      return isSurelyDefined(module, argument, trust);
    },
    get isConstant() {
      return isLiteral || (name !== undefined && !mayChange(module, name));
    },
    effect: effectOf(drafter.graph, module, argument),
    stays: true,
    keys:
      members &&
      new Map(members.map((member) => [propertyName(member) ?? '', isSurelyDefined(module, valueOf(member), trust)])),
  };
}

/** A draft for a call that stays where it is, and is only given the arguments that it lacks. */
export function draftInPlace(
  drafter: RegistrationDrafter,
  module: SourceModule,
  node: CallOrNew,
  target: KnownClass,
  trust: Trust,
): DraftRegistration {
  return drafter.add(
    { base: nameOfClass(target) },
    {
      target,
      signature: signatureOf(drafter.graph, target),
      site: siteKey(module.path, startOf(node)),
      isInPlace: true,
      spreads: node.arguments.some(isSpread),
      passed: node.arguments.map((it) => (isUndefined(it) ? undefined : passedInPlace(drafter, module, it, trust))),
    },
  );
}

/** The end of the last item before a closing bracket, past the item's own parentheses. */
function endOfItems({ text, comments }: SourceModule, list: t.Node): number {
  let at = endOf(list) - 1;
  for (;;) {
    const comment = comments.find(({ end }) => end === at);
    if (comment) at = startOf(comment);
    else if (/[\s,]/.test(text.charAt(at - 1))) at -= 1;
    else return at;
  }
}

export function appendedItems(module: SourceModule, list: t.Node, count: number, items: Code[]): CodeEdit[] {
  const at = endOfItems(module, list);
  const { text } = module;
  const hasItemsOnLines = count > 0 && text.slice(at, endOf(list)).includes('\n');
  if (count === 0 && items.length > 0 && text.slice(at, endOf(list)) === ')') {
    return [{ start: at - 1, end: endOf(list), code: [argumentList(items)] }];
  }
  const code = items.flatMap((item, index) => (count + index > 0 ? [hasItemsOnLines ? ',\n' : ', ', ...item] : item));
  const padding = count === 0 && list.type === 'ObjectExpression' ? ' ' : '';
  return items.length > 0 ? [{ start: at, end: at, code: [padding, ...code, padding] }] : [];
}

/** The edits that turn the call into what its filled draft says. */
export function completionOf(module: SourceModule, node: CallOrNew, draft: DraftRegistration): CodeEdit[] {
  const edits = node.arguments.flatMap((argument, index): CodeEdit[] => {
    const members = draft.addedMembers.get(index);
    if (members && argument.type === 'ObjectExpression')
      return appendedItems(module, argument, argument.properties.length, members);
    const code = draft.passed[index] ? undefined : draft.args[index];
    return code && code[0] !== 'undefined' ? [{ start: startOf(argument), end: endOf(argument), code }] : [];
  });
  const appended = draft.args.slice(node.arguments.length);
  if (hasParentheses(module, node)) return [...edits, ...appendedItems(module, node, node.arguments.length, appended)];
  return appended.length > 0 ? [{ start: endOf(node), end: endOf(node), code: [argumentList(appended)] }] : [];
}

export function hasParentheses({ text }: SourceModule, node: CallOrNew): boolean {
  return node.arguments.length > 0 || text.slice(endOf(node.callee), endOf(node)).includes('(');
}
