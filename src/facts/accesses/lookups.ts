import type * as t from '@babel/types';
import type { LookupFacts } from '../access-types';
import type { TypeText } from '../class-types';
import { mayThrow, questionAskedBy } from './env-expression';
import { narrowedWith } from './narrowing';
import { forEachPatternName, type Binding } from '../walk/scope';
import { classifyNames, describePosition, isLocalName, newSite } from '../classes/sites';
import { endOf, forEachChild, isCall, isMember, isTypeWrapper, lastName, startOf } from '../../project/syntax';
import { typeTextOf } from '../type-text';
import type { MemberContext, Walk } from '../walk/walk';

/** An access whose expression is still being walked. */
export interface OpenLookup {
  node: t.Node;
  access: number;
}

const CANNOT_MOVE =
  /^(New|Await|Yield|Assignment|Update|Function|Class|TaggedTemplate|Sequence)Expression$|^(Super|MetaProperty|BlockStatement|ObjectMethod|JSX)/;

/** The names that an expression uses; undefined if it would mean something else in a parameter list. */
function namesIn(walk: Walk, member: MemberContext, expression: t.Node): (Binding | string)[] | undefined {
  const used: (Binding | string)[] = [];
  let canMove = true;
  const visit = (node: t.Node, own: readonly string[]): void => {
    if (CANNOT_MOVE.test(node.type)) canMove = false;
    else if (node.type === 'ThisExpression') used.push('this');
    else if (node.type === 'Identifier') {
      if (!own.includes(node.name)) used.push(walk.scope.find(node.name) ?? node.name);
    } else if (isMember(node) && !node.computed) visit(node.object, own);
    else if (node.type === 'ObjectProperty' && !node.computed) visit(node.value, own);
    else if (node.type === 'ArrowFunctionExpression') {
      const inner = [...own];
      for (const parameter of node.params) forEachPatternName(parameter, ({ name }) => inner.push(name));
      visit(node.body, inner);
    } else if (/^(TS|Type)/.test(node.type) && !isTypeWrapper(node)) {
      if (typeTextOf(walk, node).names.some((name) => isLocalName(walk, member, name))) canMove = false;
    } else forEachChild(node, (child) => visit(child, own));
  };
  visit(expression, []);
  return canMove ? used : undefined;
}

/** `a?.b.c` stops at `a`, but `(a?.b).c` throws, so a chain cannot be cut after a `?.`. */
function continuesOptionalChain(parent: t.Node | undefined, node: t.Node): boolean {
  if (!node.type.startsWith('Optional') || !parent) return false;
  const isLink = (isMember(parent) || isCall(parent)) && startOf(parent) === startOf(node);
  return parent.type === 'TSNonNullExpression' || (isLink && !parent.optional);
}

/** `(container.send as F)()` is called on its object, which a parameter would lose. */
function isCalledOnObject(walk: Walk, node: t.Node): boolean {
  const outer = walk.path.findLast((it) => it !== node && !isTypeWrapper(it));
  const callee = isCall(outer) ? outer.callee : outer?.type === 'TaggedTemplateExpression' ? outer.tag : undefined;
  return (
    lastName(node) !== undefined &&
    callee !== undefined &&
    startOf(callee) <= startOf(node) &&
    endOf(callee) >= endOf(node)
  );
}

function nameableType(walk: Walk, member: MemberContext, annotation: t.Node | null | undefined): TypeText | undefined {
  const type = annotation ? typeTextOf(walk, annotation) : undefined;
  return type?.names.some((name) => isLocalName(walk, member, name)) ? undefined : type;
}

function variableTypeOf(walk: Walk, member: MemberContext, node: t.Node): TypeText | undefined {
  const parent = walk.path.at(-2);
  if (parent?.type !== 'VariableDeclarator' || parent.id.type !== 'Identifier' || !isCall(node)) return undefined;
  const type = nameableType(walk, member, parent.id.typeAnnotation);
  // The union of a variable that is set again later says nothing about the look-up.
  return type?.text.includes('|') ? undefined : type;
}

const PASSES_TYPE_ON = /^(Await|Conditional|Logical|TSNonNull)Expression$/;
const EXPECTS_NOTHING =
  /^(ExpressionStatement|(Optional)?MemberExpression|TSAsExpression|TSTypeAssertion|TemplateLiteral|(Unary|Binary)Expression|IfStatement)$/;

/** The type that a generic call would infer its result from. A field's is left to the planner, which knows them all. */
function contextOf(walk: Walk, member: MemberContext, node: t.Node): LookupFacts['context'] {
  if (!isCall(node) || node.typeParameters || node.typeArguments) return undefined;
  const around = walk.path.slice(0, -1);
  const at = around.findLastIndex(({ type }) => !PASSES_TYPE_ON.test(type));
  const parent = around[at];
  if (!parent || EXPECTS_NOTHING.test(parent.type)) return undefined;
  const returns = parent.type === 'ReturnStatement' || parent.type === 'ArrowFunctionExpression';
  const holder = returns ? around.findLast((it): it is t.Function => 'params' in it) : undefined;
  const declared = parent.type === 'VariableDeclarator' ? parent.id : parent;
  const annotation = holder ? holder.returnType : 'typeAnnotation' in declared && declared.typeAnnotation;
  const isInferred = holder ? holder.type === 'ClassMethod' : /Declarator$|^Class/.test(parent.type);
  if (!annotation) return isInferred ? undefined : {};
  const type = nameableType(walk, member, annotation);
  const isAsync = lastName(node.callee)?.endsWith('Async') === true;
  if (holder?.async)
    return { type: type && !isAsync ? { ...type, text: type.text.replace(/^Promise<([^]*)>$/, '$1') } : type };
  const isAwaited = isAsync && around.slice(at).some((it) => it.type === 'AwaitExpression');
  return { type: type && isAwaited ? { ...type, text: `Promise<${type.text}>` } : type };
}

/** Records the expression that has just been walked as one that could move to the constructor. */
export function closeLookup(walk: Walk, { node, access }: OpenLookup, firstStep: number): void {
  walk.lookup = undefined;
  const { member } = walk;
  if (!member || continuesOptionalChain(walk.path.at(-2), node) || isCalledOnObject(walk, node)) return;
  const used = namesIn(walk, member, node);
  // What hangs on `this` or on a local has no meaning in a parameter list.
  const isOutOfReach = (it: Binding | string): boolean =>
    typeof it === 'string' ? it === 'this' : it.scope.owner >= member.function && !member.constructorFacts;
  if (!used || used.some(isOutOfReach)) return;
  const lookup: LookupFacts = Object.assign(newSite(walk, member, node), { access });
  lookup.callee = walk.facts.accesses[access]?.value ?? lookup.callee;
  lookup.steps = [firstStep, walk.frame.facts.steps.length];
  lookup.variableType = variableTypeOf(walk, member, node);
  if (walk.facts.accesses[access]?.kind === 'env') {
    if (mayThrow(node)) lookup.mayThrow = true;
    lookup.asks = questionAskedBy(walk, node);
  }
  const reference = isCall(node) && isMember(node.callee) && !node.callee.optional ? node.callee.object : node;
  lookup.narrowedWith = narrowedWith(walk, reference);
  lookup.context = contextOf(walk, member, node);
  describePosition(walk, member, node, lookup);
  member.owner.lookups.push(lookup);
  walk.atEnd.push(() => classifyNames(member, lookup, used, 0));
}
