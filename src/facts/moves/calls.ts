import type * as t from '@babel/types';
import {
  isCall,
  isMember,
  isNamed,
  isPath,
  lastName,
  lineOf,
  stringOf,
  unwrap,
  type Call,
  type Member,
} from '../../project/syntax';
import { keyOfMember, trace, traceLoad } from './expressions';
import type { Given, Recorder } from './recorder';
import { ELEMENTS, NO_CELL, type CellId, type Key } from './types';

/** The arguments of a bound method are kept apart up to here, which covers `(error, request, response, next)`. */
const BOUND_PARAMETERS = 4;
/** These run a callback on their last argument, as in `on('tick', this.tick, this)`. */
const TAKES_CONTEXT = /^(on|once|off|addListener|removeListener|forEach|map|flatMap|filter|find|findIndex|some|every)$/;

const isChained = (name: Key | undefined): boolean => name === 'then' || name === 'catch' || name === 'finally';

function traceArguments(moves: Recorder, nodes: readonly t.Node[]): Given {
  const given: Given = { leading: [], others: NO_CELL };
  let isShifted = false;
  for (const node of nodes) {
    const isSpread = node.type === 'SpreadElement';
    const value = isSpread ? moves.load(trace(moves, node.argument), ELEMENTS) : trace(moves, node);
    isShifted ||= isSpread;
    if (isShifted) given.others = moves.either(given.others, value);
    else given.leading.push(value);
  }
  return given;
}

/** A function that calls a method on its object, which is what `object.method.bind(object)` gives. */
function boundMethod(moves: Recorder, object: CellId, key: Key, first: readonly CellId[], line: number): CellId {
  const [value, others] = [moves.cell(), moves.cell()];
  const parameters = Array.from({ length: BOUND_PARAMETERS }, () => moves.cell());
  const result = moves.call('method', object, key, { leading: [...first, ...parameters], others }, line);
  moves.facts.functions.push([value, -1, NO_CELL, result, parameters, others]);
  return value;
}

/** `a.f.bind(a)`, `a.f.call(a)` and `a.f.apply(a)` keep the method with its object. Others may not. */
function traceIndirect(moves: Recorder, node: Call, method: Member, via: string): CellId {
  const [object, key] = [trace(moves, method.object), keyOfMember(moves, method)];
  const given = traceArguments(moves, node.arguments);
  const [receiver, ...leading] = given.leading;
  const line = lineOf(node);
  if (receiver !== object || object === NO_CELL) return moves.call('method', moves.load(object, key), via, given, line);
  if (via === 'bind') return boundMethod(moves, object, key, leading, line);
  const passed =
    via === 'call' ? { ...given, leading } : { leading: [], others: moves.load(leading[0] ?? NO_CELL, ELEMENTS) };
  return moves.call('method', object, key, passed, line);
}

/** The arguments without a last `this` that is only there for the callback before it, which is bound to it instead. */
function traceWithContext(moves: Recorder, node: Call): Given | undefined {
  const [callback, context] = [node.arguments.at(-2), node.arguments.at(-1)];
  if (!callback || context?.type !== 'ThisExpression') return undefined;
  const isOwnMethod = isMember(callback) && callback.object.type === 'ThisExpression';
  if (!isOwnMethod && callback.type !== 'FunctionExpression') return undefined;
  const given = traceArguments(moves, node.arguments.slice(0, -2));
  const self = moves.context.self();
  const bound = isOwnMethod
    ? boundMethod(moves, self, keyOfMember(moves, callback), [], lineOf(node))
    : moves.call('method', trace(moves, callback), 'bind', { leading: [self], others: NO_CELL }, lineOf(node));
  return { leading: [...given.leading, bound], others: given.others };
}

function defineProperty(moves: Recorder, object: CellId, key: Key, descriptor: CellId, line: number): void {
  const [get, set] = [moves.load(descriptor, 'get'), moves.load(descriptor, 'set')];
  const written = moves.load(object, key);
  moves.store(object, key, moves.load(descriptor, 'value'));
  moves.store(object, key, moves.call('accessor', get, null, { leading: [object], others: NO_CELL }, line));
  moves.call('accessor', set, null, { leading: [object, written], others: NO_CELL }, line);
}

/** Read here, as only the syntax has the name of the property. */
function traceDefinition(moves: Recorder, node: Call, isSingle: boolean): CellId {
  const [object = NO_CELL, second = NO_CELL, third = NO_CELL] = traceArguments(moves, node.arguments).leading;
  if (isSingle) defineProperty(moves, object, stringOf(node.arguments[1]) ?? null, third, lineOf(node));
  else defineProperty(moves, object, null, moves.load(second, null), lineOf(node));
  return object;
}

export function traceCall(moves: Recorder, node: Call): CellId {
  const callee = unwrap(node.callee);
  const line = lineOf(node);
  const isLoad = callee.type === 'Import' || (isNamed(callee, 'require') && node.arguments.length === 1);
  if (isLoad) return traceLoad(moves, node);
  if (callee.type === 'Super') {
    moves.call('super', moves.context.base, null, traceArguments(moves, node.arguments), line);
    return moves.context.self();
  }
  if (!isMember(callee))
    return moves.call(
      'call',
      trace(moves, callee),
      lastName(callee) ?? null,
      traceArguments(moves, node.arguments),
      line,
    );
  if (isPath(callee, 'Object', 'defineProperty')) return traceDefinition(moves, node, true);
  if (isPath(callee, 'Object', 'defineProperties')) return traceDefinition(moves, node, false);

  const key = keyOfMember(moves, callee);
  const subject = unwrap(callee.object);
  if ((key === 'bind' || key === 'call' || key === 'apply') && isMember(subject)) {
    return traceIndirect(moves, node, subject, key);
  }
  const object = trace(moves, subject);
  // A promise stands for what it gives, so a library's own method, as in `.then(f).tap(g)`, would pass for that one's.
  if (isCall(subject) && isChained(lastName(subject.callee)) && !isChained(key)) moves.lose(object);
  const withContext = key !== null && TAKES_CONTEXT.test(key) ? traceWithContext(moves, node) : undefined;
  return moves.call('method', object, key, withContext ?? traceArguments(moves, node.arguments), line);
}

export function traceNew(moves: Recorder, node: t.NewExpression): CellId {
  return moves.call('new', trace(moves, node.callee), null, traceArguments(moves, node.arguments), lineOf(node));
}

export function traceTag(moves: Recorder, node: t.TaggedTemplateExpression): CellId {
  const tag = unwrap(node.tag);
  const given = traceArguments(moves, node.quasi.expressions);
  given.leading.unshift(NO_CELL);
  return isMember(tag)
    ? moves.call('method', trace(moves, tag.object), keyOfMember(moves, tag), given, lineOf(node))
    : moves.call('call', trace(moves, tag), null, given, lineOf(node));
}
