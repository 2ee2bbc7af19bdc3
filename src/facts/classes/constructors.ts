import type * as t from '@babel/types';
import type { ClassFacts, ConstructorFacts, ParameterFacts } from '../class-types';
import { evaluate } from '../walk/expressions';
import { enterFunction, walkBody, walkParameters } from '../walk/functions';
import { annotationOf, decoratorsOf, partsOfParameter, patternOf } from '../parameters';
import type { Binding } from '../walk/scope';
import { StepKind } from '../steps';
import { endOf, findToken, isNamed, parenthesesOf, spanOf, startOf } from '../../project/syntax';
import { documentedType, typeTextOf } from '../type-text';
import type { Span } from '../types';
import { PRIMITIVE, UNKNOWN, type ValueId } from '../values';
import type { MemberContext, Walk } from '../walk/walk';

type ConstructorNode = t.ClassMethod | t.FunctionDeclaration | t.FunctionExpression;

function describeParameter(walk: Walk, node: t.Node, doc: string | undefined): ParameterFacts {
  const pattern = patternOf(node);
  const { fallback } = partsOfParameter(node);
  const name = pattern.type === 'Identifier' ? pattern.name : undefined;
  const binding = name === undefined ? undefined : walk.scope.find(name);
  const annotation = annotationOf(node);
  const decorators = decoratorsOf(node);
  const facts: ParameterFacts = {
    start: Math.min(startOf(node), ...decorators.map(startOf)),
    end: endOf(node),
    name,
    value: binding ? walk.valueOf(binding) : UNKNOWN,
    type: annotation ? typeTextOf(walk, annotation) : doc && name ? documentedType(doc, name) : undefined,
  };
  if ('optional' in pattern && pattern.optional) facts.optional = true;
  if (node.type === 'RestElement') facts.rest = true;
  if (fallback) facts.default = spanOf(fallback);
  if (node.type === 'TSParameterProperty') facts.property = true;
  if (decorators.length > 0) facts.decorated = true;
  return facts;
}

/** The statement `if (!(this instanceof X)) return new X(…)`, and its `new`. */
function findGuard(body: t.BlockStatement): [t.Statement, t.NewExpression] | undefined {
  const [first] = body.body;
  if (first?.type !== 'IfStatement' || first.alternate || first.test.type !== 'UnaryExpression') return undefined;
  const test = first.test.argument;
  const asksForNew =
    test.type === 'MetaProperty' || (test.type === 'BinaryExpression' && test.operator === 'instanceof');
  const action = first.consequent.type === 'BlockStatement' ? first.consequent.body[0] : first.consequent;
  const built = action?.type === 'ReturnStatement' ? action.argument : undefined;
  return asksForNew && built?.type === 'NewExpression' ? [first, built] : undefined;
}

function describePrologue(walk: Walk, body: t.BlockStatement, facts: ConstructorFacts): t.Statement | undefined {
  const directive = body.directives.at(-1);
  if (directive) {
    facts.hasDirective = true;
    facts.prologueEnd = endOf(directive);
  }
  const [statement, built] = findGuard(body) ?? [];
  if (!statement || !built || walk.text[endOf(built) - 1] !== ')') return undefined;
  const last = built.arguments.at(-1);
  facts.prologueEnd = endOf(statement);
  facts.guard = {
    parentheses: { start: findToken(walk.text, '(', endOf(built.callee)), end: endOf(built) },
    argumentsEnd: last && endOf(last),
    count: built.arguments.length,
  };
  return statement;
}

function docOf(walk: Walk, node: ConstructorNode): Span | undefined {
  const statement = walk.path.findLast((it) => /Statement$|^VariableDeclaration$|^Export/.test(it.type));
  const isWrapped = node.type === 'FunctionExpression' || walk.path.at(-2)?.type.startsWith('Export');
  return walk.comments.docBefore(startOf(isWrapped && statement ? statement : node));
}

export const nameOfTraced = (entry: Binding | string): string => (typeof entry === 'string' ? entry : entry.name);

function recordParameterProperties(walk: Walk, owner: ClassFacts, facts: ConstructorFacts, self: ValueId): void {
  facts.parameters.forEach(({ name, property, decorated, value }, position) => {
    if (decorated) owner.lastDecoratedParameter = position;
    if (!property || name === undefined) return;
    owner.stores.push([name, value]);
    walk.escape(value);
    walk.step(StepKind.write, walk.table.member(self, name));
  });
}

/** Walks the constructor of a class, or an ES5 constructor function, keeping its steps in order. */
export function walkConstructor(walk: Walk, node: ConstructorNode, classIndex: number, self: ValueId): void {
  const owner = walk.facts.classes[classIndex];
  if (!owner) return;
  const frame = walk.newFrame(true);
  const parameters = node.params.filter((it) => !isNamed(it, 'this'));
  const facts: ConstructorFacts = {
    start: startOf(node),
    end: endOf(node),
    function: frame.index,
    parameters: [],
    parentheses: parenthesesOf(walk.text, node),
    body: spanOf(node.body),
    firstBodyStep: 0,
    superCalls: [],
    overloads: [],
    doc: docOf(walk, node),
    declaredNames: [],
  };
  if (node.type === 'ClassMethod' && node.accessibility && node.accessibility !== 'public') {
    facts.accessibility = node.accessibility;
  }
  owner.ownConstructor = facts;
  const member: MemberContext = {
    owner,
    classIndex,
    place: 'constructor',
    index: 0,
    start: startOf(node),
    function: frame.index,
    self,
    constructorFacts: facts,
    aliasesOfThis: [],
    usesThis: false,
  };
  const guard = describePrologue(walk, node.body, facts);
  const traceStart = walk.trace.length;
  walk.tracing++;
  const returned = enterFunction(walk, { frame, thisValue: self, member }, () => {
    walk.argumentsOf = facts;
    for (const parameter of parameters) {
      for (const it of ('decorators' in parameter && parameter.decorators) || [])
        walk.escape(evaluate(walk, it.expression));
    }
    walkParameters(walk, parameters);
    const doc = facts.doc && walk.text.slice(facts.doc.start, facts.doc.end);
    facts.parameters = parameters.map((parameter) => describeParameter(walk, parameter, doc));
    facts.firstBodyStep = frame.facts.steps.length;
    recordParameterProperties(walk, owner, facts, self);
    // The guard only restarts the constructor, so it is no part of what construction does.
    walkBody(walk, guard ? { ...node.body, body: node.body.body.slice(1) } : node.body);
    facts.declaredNames = [...walk.scope.bindings.keys()];
  });
  walk.tracing--;
  owner.constructionNames.push(...new Set(walk.trace.slice(traceStart).map(nameOfTraced)), ...facts.declaredNames);
  if (returned.length > 0) frame.facts.returns = returned;
  if (returned.some((value) => value !== PRIMITIVE && value !== self)) facts.returnsObject = true;
  if (member.usesThis && owner.form === 'plain-function') owner.form = 'function';
}
