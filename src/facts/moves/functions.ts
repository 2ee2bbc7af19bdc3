import type * as t from '@babel/types';
import { isNamed, lineOf, startOf } from '../../project/syntax';
import { partsOfParameter } from '../parameters';
import { forEachPatternName, hoistVariables } from '../walk/scope';
import { assign, keyOf, trace } from './expressions';
import type { Context, Recorder } from './recorder';
import { traceStatements } from './statements';
import { NO_CELL, type CellId, type FunctionMove } from './types';

type Method = t.ObjectMethod | t.ClassMethod | t.ClassPrivateMethod;

const SELF = 2;
const OTHERS = 5;

function traceParameter(moves: Recorder, node: t.Node, facts: FunctionMove): void {
  const [, , , , parameters] = facts;
  if (node.type === 'RestElement') return assign(moves, node.argument, moves.list((facts[OTHERS] ||= moves.cell())));
  const { target: pattern, fallback } = partsOfParameter(node);
  const name = pattern.type === 'Identifier' ? pattern.name : undefined;
  const cell = (name === undefined ? undefined : moves.variable(name)) ?? moves.cell();
  parameters.push(cell);
  if (fallback) moves.copy(trace(moves, fallback), cell);
  if (name === undefined) assign(moves, pattern, cell);
  else if (node.type === 'TSParameterProperty') moves.store(moves.context.self(), name, cell);
}

function traceBody(moves: Recorder, body: t.Node): void {
  if (body.type !== 'BlockStatement' && body.type !== 'StaticBlock') {
    return moves.copy(trace(moves, body), moves.context.result);
  }
  hoistVariables(moves.scope, body);
  traceStatements(moves, body.body);
}

function recordFunction(moves: Recorder, node: t.Function, value: CellId): FunctionMove {
  const result = moves.cell();
  const facts: FunctionMove = [value, startOf(node), NO_CELL, result, [], NO_CELL];
  moves.facts.functions.push(facts);
  const context: Partial<Context> = { result };
  if (node.generator) moves.copy((context.yielded = moves.list()), result);
  if (node.type !== 'ArrowFunctionExpression') {
    let all: CellId | undefined;
    context.self = () => (facts[SELF] ||= moves.cell());
    context.allArguments = () => (all ??= moves.list(...facts[4], (facts[OTHERS] ||= moves.cell())));
  }
  moves.inContext(context, () => {
    const parameters = node.params.filter((it) => !isNamed(it, 'this'));
    for (const parameter of parameters) forEachPatternName(parameter, ({ name }) => moves.scope.declare(name, 0, 0));
    for (const parameter of parameters) traceParameter(moves, parameter, facts);
    traceBody(moves, node.body);
  });
  return facts;
}

export function traceFunction(moves: Recorder, node: t.Function): CellId {
  const value = moves.cell();
  moves.inScope(() => {
    if (node.type === 'FunctionExpression' && node.id) moves.scope.declare(node.id.name, 0, 0).value = value;
    recordFunction(moves, node, value);
  });
  return value;
}

/** A method or accessor of one object: a literal, or a class if it is static. */
export function traceMember(moves: Recorder, object: CellId, node: Method): void {
  const key = keyOf(moves, node.key, node.computed);
  const [value, , self, result, [parameter = NO_CELL]] = recordFunction(moves, node, moves.cell());
  moves.copy(object, self);
  if (node.kind === 'set') moves.copy(moves.load(object, key), parameter);
  else moves.store(object, key, node.kind === 'get' ? result : value);
}

function traceClassMember(moves: Recorder, node: t.ClassBody['body'][number], value: CellId, self: CellId): void {
  if (node.type === 'TSIndexSignature' || node.type === 'TSDeclareMethod') return;
  const isStatic = node.type === 'StaticBlock' || node.static === true;
  const holder = isStatic ? value : self;
  moves.inContext({ isStatic, self: () => holder }, () => {
    if (node.type === 'StaticBlock') return traceBody(moves, node);
    for (const { expression } of node.decorators ?? []) {
      const given = { leading: [isStatic ? value : moves.load(value, 'prototype')], others: NO_CELL };
      moves.call('decorator', trace(moves, expression), null, given, lineOf(expression));
    }
    if (node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod') {
      if (isStatic) traceMember(moves, value, node);
      else recordFunction(moves, node, NO_CELL);
    } else if (node.value) {
      moves.store(holder, keyOf(moves, node.key, 'computed' in node && node.computed), trace(moves, node.value));
    }
  });
}

export function traceClass(moves: Recorder, node: t.Class): CellId {
  const [value, self] = [moves.cell(), moves.cell()];
  for (const { expression } of node.decorators ?? [])
    moves.call('decorator', trace(moves, expression), null, { leading: [value], others: NO_CELL }, lineOf(expression));
  const base = node.superClass ? trace(moves, node.superClass) : NO_CELL;
  moves.facts.classes.push([value, startOf(node), self, base]);
  moves.inContext({ base }, () => {
    if (node.type === 'ClassExpression' && node.id) moves.scope.declare(node.id.name, 0, 0).value = value;
    for (const member of node.body.body) traceClassMember(moves, member, value, self);
  });
  return value;
}
