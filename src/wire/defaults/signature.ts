import type * as t from '@babel/types';
import { isInlineFunction, unwrap } from '../../project/syntax';
import type { ClassNode, KnownClass } from '../../graph/types';
import { isUndefined } from '../code/expressions';
import type { Hop } from './forwarding';
import { plainName, propertyName, type SourceModule } from '../../source/source-module';
import { isFunction, pathTo, soleResult } from '../../source/tree';
import { assignedNames, namesBoundAlong, namesBoundBy } from '../../source/scope';
import { declaredTypeOf, constructorOf, partsOfParameter } from '../../facts/parameters';
import { membersOfType } from '../../source/dependency-types';
import { parsedFile } from '../../source/parsed-files';
import type { Graph } from '../../graph/graph';
import { documentedType } from '../../facts/type-text';
import { withHeirs } from '../../graph/hierarchy';
import type { ConstructorFacts } from '../../facts/class-types';

/** A constructor parameter, or one member of a destructured object of dependencies. */
export interface ConstructorSlot {
  signature: ParsedConstructor;
  index: number;
  /** Set on a member. */
  key?: string;
  /** Undefined for a destructuring pattern. */
  name: string | undefined;
  /** The identifier or pattern, without its default. */
  target: t.Node;
  annotation?: t.TSType;
  /** Declared with `?`. */
  optional: boolean;
  rest: boolean;
  fallback?: t.Expression;
  /** The `if (x === undefined) x = ...` that holds the default in ES5. */
  guard?: t.IfStatement;
  /** A member's line in the type literal of its object. */
  typeMember?: t.TSPropertySignature;
  members: MemberSlot[];
  /** The whole parameter, or the member's property in its pattern. */
  node: t.Node;
  /** A TypeScript parameter property. */
  isProperty: boolean;
  /** Remembered by `declaringSlotOf`. */
  declaring?: ConstructorSlot;
  /** Remembered by `hopOf`. */
  hop?: { found: Hop | undefined };
}

/** One member of a destructured object of dependencies. */
export type MemberSlot = ConstructorSlot & { key: string };

/** A constructor's facts, with the tree that wiring copies from and edits. */
export interface ParsedConstructor {
  /** The class that declares the constructor; a subclass without one shares it. */
  owner: ClassNode;
  /** Undefined for a class that declares no constructor and has no base. */
  facts: ConstructorFacts | undefined;
  module: SourceModule;
  node: t.Class | t.Function;
  function: t.Function | undefined;
  slots: ConstructorSlot[];
  /** Names bound between the top of the module and the constructor. */
  enclosing: Set<string>;
  /** Its parameters, and what its body declares. */
  ownNames: string[];
  reassigned: Set<string>;
  /** It could tell that it was given more arguments. */
  readsArguments: boolean;
  overloaded: boolean;
}

export function allSlots({ slots }: ParsedConstructor): ConstructorSlot[] {
  return slots.flatMap((slot) => [slot, ...slot.members]);
}

export const usersOf = ({ owner }: ParsedConstructor): Set<ClassNode> => withHeirs(owner);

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

/** The class, or ES5 constructor, that starts at this offset. */
export function classNodeOf(
  graph: Graph,
  known: KnownClass,
): { module: SourceModule; node: t.Class | t.Function; path: t.Node[] } | undefined {
  if (known.kind !== 'class') return undefined;
  const module = parsedFile(graph.project, known.module.path);
  const path = pathTo(module.program, known.facts.start);
  const index = path.findLastIndex((node) => /^(Class|Function)(Declaration|Expression)$/.test(node.type));
  return index < 0 ? undefined : { module, node: path[index] as t.Class | t.Function, path: path.slice(0, index) };
}

export class ParsedConstructors {
  private readonly known = new Map<KnownClass, ParsedConstructor | undefined>();

  constructor(private readonly graph: Graph) {}

  /** Undefined where the constructor that runs is not in the project. */
  of(known: KnownClass): ParsedConstructor | undefined {
    const inheritors = new Set<KnownClass>();
    let signature: ParsedConstructor | undefined;
    for (
      let current: ClassNode['base'] = known;
      typeof current === 'object' && current.kind === 'class';
      current = current.base
    ) {
      if (this.known.has(current)) {
        signature = this.known.get(current);
        break;
      }
      inheritors.add(current);
      if (!current.facts.ownConstructor && current.base !== undefined) continue;
      signature = this.declared(current);
      break;
    }
    for (const inheritor of inheritors) this.known.set(inheritor, signature);
    return signature;
  }

  private declared(owner: ClassNode): ParsedConstructor | undefined {
    const found = classNodeOf(this.graph, owner);
    if (!found) return undefined;
    const { module, node, path } = found;
    const constructor = isFunction(node) ? node : constructorOf(node);
    const facts = owner.facts.ownConstructor;
    // `Base.apply(this, arguments)` is not counted among the uses of `arguments`.
    const forwardsArguments = facts?.parameters.length === 0 && facts.superCalls.some(({ forwardsAll }) => forwardsAll);
    const signature: ParsedConstructor = {
      owner,
      facts,
      module,
      node,
      function: constructor,
      slots: [],
      enclosing: namesBoundAlong(path),
      ownNames: constructor ? namesBoundBy(constructor) : [],
      reassigned: new Set(),
      readsArguments: facts?.usesArguments ?? facts?.usesEval ?? forwardsArguments,
      overloaded: (facts?.overloads.length ?? 0) > 0,
    };
    if (node.type === 'ClassExpression' && node.id && !signature.module.bindings.has(node.id.name))
      signature.enclosing.add(node.id.name);
    if (!constructor) return signature;
    signature.slots = constructor.params.map((parameter, index) => slotOf(signature, parameter, index));
    attachGuards(signature.slots, constructor);
    signature.reassigned = assignedNames(constructor.body, (inner) =>
      signature.slots.some(({ guard }) => guard === inner),
    );
    return signature;
  }
}

function slotOf(signature: ParsedConstructor, parameter: t.Node, index: number): ConstructorSlot {
  const { target, type, fallback } = partsOfParameter(parameter);
  const slot: ConstructorSlot = {
    signature,
    index,
    name: target.type === 'Identifier' ? target.name : undefined,
    target,
    annotation: type,
    optional: 'optional' in target && target.optional === true,
    rest: target.type === 'RestElement',
    fallback,
    members: [],
    node: parameter,
    isProperty: parameter.type === 'TSParameterProperty',
  };
  const isEmptyObject = slot.fallback?.type === 'ObjectExpression' && slot.fallback.properties.length === 0;
  if (target.type !== 'ObjectPattern' || (slot.fallback && !isEmptyObject)) return slot;
  const types = membersOfType(signature.module, signature.owner.name, slot.annotation);
  for (const member of target.properties) {
    const key = propertyName(member);
    // A rest element would collect whatever the container passes.
    if (member.type !== 'ObjectProperty' || !key) return { ...slot, members: [] };
    const typeMember = types.find(
      (type): type is t.TSPropertySignature => type.type === 'TSPropertySignature' && propertyName(type) === key,
    );
    slot.members.push({
      ...slotOf(signature, member.value, index),
      members: [],
      key,
      typeMember,
      annotation: typeMember && declaredTypeOf(typeMember),
    });
  }
  return slot;
}

/** Only guards that run before anything else in the body are the same as defaults. */
function attachGuards(slots: ConstructorSlot[], { body }: t.Function): void {
  let previous = -1;
  for (const statement of body.type === 'BlockStatement' ? body.body : []) {
    if (statement.type !== 'IfStatement' || statement.alternate) return;
    const { test, consequent } = statement;
    if (
      test.type === 'UnaryExpression' &&
      test.argument.type === 'BinaryExpression' &&
      test.argument.operator === 'instanceof'
    )
      continue;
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
