import { ts } from 'ts-morph';
import { nodesUnder, pastAliases } from '../../types/nodes';
import type { Subject } from './subject';

/** A place where the class is a declared type, or where a type is inferred from `new Class()` and could be declared. */
export type Slot = ts.TypeReferenceNode | InferredSlot;

export type InferredSlot =
  ts.ParameterDeclaration | ts.PropertyDeclaration | ts.VariableDeclaration | ts.ArrowFunction | ts.FunctionExpression;

/** Generic aliases that still work when an interface takes the place of the class, which `Pick` does not. */
const WRAPPING_ALIASES = new Set(['Record', 'Readonly', 'NonNullable', 'Partial', 'Required']);

export function nodeKey(node: ts.Node): string {
  return `${node.getSourceFile().fileName}:${node.pos}:${node.kind}`;
}

/** The references to the class in a type, and in the project's aliases and interfaces that it names. */
export function slotsIn(
  subject: Subject,
  type: ts.TypeNode,
  options: { members: boolean },
  seen = new Set<ts.Node>(),
): Slot[] {
  const inner = (node: ts.TypeNode | undefined): Slot[] => (node ? slotsIn(subject, node, options, seen) : []);
  const inMembers = (members: readonly ts.TypeElement[]): Slot[] =>
    members.flatMap((member) =>
      options.members || !member.name ? inner((member as ts.PropertySignature | ts.MethodSignature).type) : [],
    );
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) return type.types.flatMap(inner);
  if (ts.isArrayTypeNode(type)) return inner(type.elementType);
  if (ts.isTupleTypeNode(type)) return type.elements.flatMap(inner);
  if (ts.isTypeLiteralNode(type)) return inMembers(type.members);
  if (ts.isTypeOperatorNode(type)) return type.operator === ts.SyntaxKind.ReadonlyKeyword ? inner(type.type) : [];
  if (ts.isFunctionTypeNode(type) || ts.isParenthesizedTypeNode(type) || ts.isNamedTupleMember(type))
    return inner(type.type);
  if (!ts.isTypeReferenceNode(type)) return [];
  if (subject.isNamedBy(type.typeName)) return [type];

  const symbol = pastAliases(subject.checker, subject.checker.getSymbolAtLocation(type.typeName));
  const declarations = (symbol?.declarations ?? []).filter((it) => !it.getSourceFile().isDeclarationFile);
  const isAlias = ((symbol?.flags ?? 0) & ts.SymbolFlags.TypeAlias) !== 0;
  const wraps = !isAlias || declarations.length > 0 || WRAPPING_ALIASES.has(symbol?.name ?? '');
  const named = declarations.flatMap((declaration) => {
    if (seen.has(declaration)) return [];
    seen.add(declaration);
    if (ts.isTypeAliasDeclaration(declaration)) return inner(declaration.type);
    // An interface that the class itself implements describes the class, and holds no dependency on it.
    const mayHoldInstances = ts.isInterfaceDeclaration(declaration) && !isImplemented(subject, symbol);
    return mayHoldInstances ? inMembers(declaration.members) : [];
  });
  return [...(wraps ? (type.typeArguments ?? []).flatMap(inner) : []), ...named];
}

function isImplemented(subject: Subject, symbol: ts.Symbol | undefined): boolean {
  const implemented = (subject.declaration.heritageClauses ?? []).flatMap((clause) => clause.types);
  return implemented.some((type) => subject.checker.getTypeAtLocation(type).symbol === symbol);
}

/** Whether the declaration has no type but the one it gets from building the class. */
export function isInferredSlot(subject: Subject, node: ts.Node): node is InferredSlot {
  if (/\.[cm]?jsx?$/.test(node.getSourceFile().fileName)) return false;
  const builds = (value: ts.Expression | undefined): boolean =>
    value !== undefined && ts.isNewExpression(value) && subject.isNamedBy(value.expression);
  if (isUntypedHolder(node)) return builds(node.initializer);
  if (!(ts.isArrowFunction(node) || ts.isFunctionExpression(node)) || node.type || node.modifiers || node.asteriskToken)
    return false;
  const results = isUntypedHolder(node.parent) ? resultsOf(node) : [];
  return results.length > 0 && results.every(builds);
}

function isUntypedHolder(
  node: ts.Node,
): node is ts.ParameterDeclaration | ts.PropertyDeclaration | ts.VariableDeclaration {
  return (ts.isParameter(node) || ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node)) && !node.type;
}

export function resultsOf({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body) return [];
  if (!ts.isBlock(body)) return [body];
  return [...nodesUnder(body, (node) => !ts.isFunctionLike(node))].flatMap((node) =>
    ts.isReturnStatement(node) && node.expression ? [node.expression] : [],
  );
}

/** The `new` that gives an inferred slot its type. */
export function constructionOf(slot: InferredSlot): ts.NewExpression {
  return (ts.isFunctionLike(slot) ? resultsOf(slot)[0] : slot.initializer) as ts.NewExpression;
}

/** The name of the class, as the slot's file writes it. */
export function classNameAt(slot: Slot): ts.Node {
  return ts.isTypeReferenceNode(slot) ? slot.typeName : constructionOf(slot).expression;
}

/** The parameter, field, variable or function whose type the slot is part of. */
export function holderOf(slot: Slot): ts.Node {
  const holder = ts.findAncestor(slot, (node) => !ts.isTypeNode(node)) ?? slot;
  const isFactory = ts.isArrowFunction(holder) || ts.isFunctionExpression(holder);
  return isFactory && 'initializer' in holder.parent ? holder.parent : holder;
}
