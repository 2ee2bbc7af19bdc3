import type * as t from '@babel/types';
import { obtain } from '../../project/helpers/collections';
import { present } from '../../project/helpers/present';
import { isInlineFunction, unwrap, soleResult } from '../../project/syntax';
import type { ClassNode, KnownClass } from '../../graph/types';
import { syntaxOfClass, type ClassSyntax } from '../../source/class-syntax';
import { isUndefined } from '../code/expressions';
import { plainName, propertyName } from '../../source/source-module';
import { namesBoundAlong } from '../../source/scope';
import { declaredTypeOf, partsOfParameter } from '../../facts/parameters';
import { membersOfType } from '../../source/dependency-types';
import type { Graph } from '../../graph/graph';
import { documentedType } from '../../facts/type-text';
import { constructorOwnerOf, withHeirs } from '../../graph/hierarchy';
import type { ConstructorFacts, ParameterFacts } from '../../facts/class-types';

/** A constructor parameter, or one member of a destructured object of dependencies: its facts, and its nodes. */
export interface ConstructorSlot extends Pick<ParameterFacts, 'optional' | 'rest' | 'property'> {
  signature: ParsedConstructor;
  index: number;
  /** Set on a member. */
  key?: string;
  /** Undefined for a destructuring pattern and for a rest parameter. */
  name: string | undefined;
  /** The whole parameter, or the member's value in its pattern. */
  node: t.Node;
  /** The identifier or pattern, without its default. */
  target: t.Node;
  annotation?: t.TSType;
  fallback?: t.Expression;
  /** The `if (x === undefined) x = ...` that holds the default in ES5. */
  guard?: t.IfStatement;
  /** A member's line in the type literal of its object. */
  typeMember?: t.TSPropertySignature;
  members: MemberSlot[];
}

/** One member of a destructured object of dependencies. */
export type MemberSlot = ConstructorSlot & { key: string };

/** A constructor's facts, paired with its nodes. */
export interface ParsedConstructor extends ClassSyntax {
  graph: Graph;
  /** The class that declares the constructor; a subclass without one shares it. */
  owner: ClassNode;
  /** Undefined for a class that declares no constructor and has no base. */
  facts: ConstructorFacts | undefined;
  slots: ConstructorSlot[];
  /** The names that its types can use and no other file can, such as the class's type parameters. */
  enclosing: Set<string>;
}

export function allSlots({ slots }: ParsedConstructor): ConstructorSlot[] {
  return slots.flatMap((slot) => [slot, ...slot.members]);
}

/** The classes whose `new` runs this constructor. */
export const classesSharing = ({ owner }: ParsedConstructor): Set<ClassNode> => withHeirs(owner);

/** The type that the constructor's JSDoc comment gives a parameter. */
export function documentedTypeOf({ module, facts }: ParsedConstructor, name: string | undefined): string | undefined {
  return facts?.doc && name && documentedType(module.text.slice(facts.doc.start, facts.doc.end), name)?.text;
}

/** The parameter that a member is part of, or else the slot itself. */
export const parameterOf = (slot: ConstructorSlot): ConstructorSlot => slot.signature.slots[slot.index] ?? slot;

export function hasDefault({ fallback }: ConstructorSlot): boolean {
  return fallback !== undefined && !isUndefined(fallback);
}

/** The `new` in a default of the form `new X()` or `() => new X()`. */
export function defaultConstruction({ fallback }: ConstructorSlot): t.NewExpression | undefined {
  const value = fallback && unwrap(fallback);
  const result = isInlineFunction(value) && !value.async ? soleResult(value) : value;
  const built = result && unwrap(result);
  return built?.type === 'NewExpression' ? built : undefined;
}

/** The constructor's own parameters and variables. */
export const ownNamesOf = ({ facts }: ParsedConstructor): string[] => facts?.declaredNames ?? [];

/** Whether it could tell that it was given more arguments. */
export function readsArguments({ facts }: ParsedConstructor): boolean {
  // `Base.apply(this, arguments)` is not counted among the uses of `arguments`.
  const forwardsArguments = facts?.parameters.length === 0 && facts.superCalls.some(({ forwardsAll }) => forwardsAll);
  return facts?.usesArguments ?? facts?.usesEval ?? forwardsArguments;
}

export const isOverloaded = (signature: ParsedConstructor | undefined): boolean => !!signature?.facts?.overloads.length;

const parsed = new WeakMap<ClassNode, ParsedConstructor>();

/** The constructor that `new` runs. Undefined where that is not in the project. */
export function signatureOf(graph: Graph, known: KnownClass | undefined): ParsedConstructor | undefined {
  if (known?.kind !== 'class') return undefined;
  const owner = constructorOwnerOf(known) ?? graph.hierarchy.rootOf(known);
  if (!owner.facts.ownConstructor && owner.base !== undefined) return undefined;
  return obtain(parsed, owner, () => parseConstructor(graph, owner));
}

function parseConstructor(graph: Graph, owner: ClassNode): ParsedConstructor {
  const syntax = syntaxOfClass(graph, owner);
  const { module, node, path, parameters } = syntax;
  const enclosing = namesBoundAlong(path);
  if (node.type === 'ClassExpression' && node.id && !module.bindings.has(node.id.name)) enclosing.add(node.id.name);
  const facts = owner.facts.ownConstructor;
  const signature: ParsedConstructor = { ...syntax, graph, owner, facts, enclosing, slots: [] };
  signature.slots = parameters.map((parameter, index) => {
    const { name, optional, rest, property } = present(facts?.parameters[index], 'the facts of a parameter');
    const { target, type: annotation, fallback } = partsOfParameter(parameter);
    const nodes = { node: parameter, target, annotation, fallback };
    const slot = { signature, index, name: rest ? undefined : name, optional, rest, property, ...nodes, members: [] };
    return { ...slot, members: membersOf(slot) };
  });
  if (syntax.function) attachEs5Defaults(signature.slots, syntax.function);
  return signature;
}

/** Those of `{ db, mailer } = {}`. None if the pattern has another default, or a member without a plain key. */
function membersOf({ signature, index, target: pattern, annotation, fallback: whole }: ConstructorSlot): MemberSlot[] {
  const isEmptyObject = whole?.type === 'ObjectExpression' && whole.properties.length === 0;
  if (pattern.type !== 'ObjectPattern' || (whole && !isEmptyObject)) return [];
  const types = membersOfType(signature.module, signature.owner.name, annotation);
  const members: MemberSlot[] = [];
  for (const member of pattern.properties) {
    const key = propertyName(member);
    // A rest element would collect whatever the container passes.
    if (member.type !== 'ObjectProperty' || !key) return [];
    const typeMember = types.filter((it) => it.type === 'TSPropertySignature').find((it) => propertyName(it) === key);
    const { target, fallback } = partsOfParameter(member.value);
    const nodes = {
      node: member.value,
      target,
      fallback,
      typeMember,
      annotation: typeMember && declaredTypeOf(typeMember),
    };
    members.push({ signature, index, key, name: plainName(target), ...nodes, members: [] });
  }
  return members;
}

/** Takes `if (x === undefined) x = …` for a default, where such lines open the body in parameter order. */
function attachEs5Defaults(slots: ConstructorSlot[], { body }: t.Function): void {
  let previous = -1;
  for (const statement of body.type === 'BlockStatement' ? body.body : []) {
    if (statement.type !== 'IfStatement' || statement.alternate) return;
    const { test, consequent } = statement;
    // `if (!(this instanceof X)) return new X(…)` may stand among them.
    const tested = test.type === 'UnaryExpression' ? test.argument : undefined;
    if (tested?.type === 'BinaryExpression' && tested.operator === 'instanceof') continue;
    const [only, more] = consequent.type === 'BlockStatement' ? consequent.body : [consequent];
    const assignment = only?.type === 'ExpressionStatement' && !more ? only.expression : undefined;
    if (test.type !== 'BinaryExpression' || test.operator !== '===' || !isUndefined(test.right)) return;
    if (assignment?.type !== 'AssignmentExpression' || assignment.operator !== '=') return;
    const slot = slots.find(
      ({ name }) => name !== undefined && name === plainName(test.left) && name === plainName(assignment.left),
    );
    if (!slot || slot.fallback || slot.index < previous || slots.slice(slot.index).some(({ fallback }) => fallback))
      return;
    previous = slot.index;
    slot.fallback = assignment.right;
    slot.guard = statement;
  }
}
