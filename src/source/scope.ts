import type * as t from '@babel/types';
import { declareLexical, forEachPatternName, hoistVariables, Scope } from '../facts/walk/scope';
import { isFunction, nodesIn } from './tree';

// Questions about names in a tree that is being edited, answered by the same rules of scope as the facts are.

export function boundIdentifiers(pattern: t.Node | null): t.Identifier[] {
  const identifiers: t.Identifier[] = [];
  forEachPatternName(pattern?.type === 'ObjectProperty' ? pattern.value : pattern, (it) => identifiers.push(it));
  return identifiers;
}

/** The statements whose `let`, `const`, classes and functions belong to the node's own scope. */
function statementsIn(node: t.Node): readonly (t.Node | null | undefined)[] {
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body;
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent);
    case 'ForStatement':
      return [node.init];
    case 'ForInStatement':
    case 'ForOfStatement':
      return [node.left];
    default:
      return isFunction(node) ? statementsIn(node.body) : [];
  }
}

/** Remembered, since every registration of a container asks about the one function that holds them all. */
const declarations = new WeakMap<t.Node, string[]>();

function declaredIn(node: t.Node): string[] {
  const statements = statementsIn(node);
  if (statements.length === 0) return [];
  const known = declarations.get(node);
  if (known) return known;
  const scope = new Scope(undefined, 0);
  if (isFunction(node)) hoistVariables(scope, node.body);
  else if (node.type === 'StaticBlock' || node.type === 'TSModuleBlock') hoistVariables(scope, node);
  for (const statement of statements) declareLexical(scope, statement);
  const names = [...scope.bindings.keys()];
  declarations.set(node, names);
  return names;
}

/** The names that a function, a function type, a block, a loop or a `catch` binds for the code inside it. */
export function namesBoundBy(node: t.Node): string[] {
  const patterns: (t.Node | null | undefined)[] = [];
  if ('parameters' in node) patterns.push(...node.parameters);
  if (isFunction(node)) patterns.push(...node.params);
  if (node.type === 'FunctionExpression') patterns.push(node.id);
  if (node.type === 'CatchClause') patterns.push(node.param);
  const generic = 'typeParameters' in node && node.typeParameters?.type === 'TSTypeParameterDeclaration';
  const typeParameters = generic ? (node.typeParameters as t.TSTypeParameterDeclaration).params : [];
  const own = [...typeParameters, ...patterns.flatMap((it) => boundIdentifiers(it ?? null))];
  return [...own.map(({ name }) => name), ...declaredIn(node)];
}

/** The names that hide the module's own at the end of this path from its top. */
export const namesBoundAlong = (path: readonly t.Node[]): Set<string> => new Set(path.flatMap(namesBoundBy));

function assignmentTarget(node: t.Node): t.Node | null {
  if (node.type === 'UpdateExpression') return node.argument;
  const assigns =
    node.type === 'AssignmentExpression' || node.type === 'ForInStatement' || node.type === 'ForOfStatement';
  return assigns ? node.left : null;
}

/** Every name that is assigned to, whichever variable of that name is meant. */
export function assignedNames(root: t.Node, skip: (node: t.Node) => boolean = () => false): Set<string> {
  const assignments = nodesIn(root, (node) => !skip(node)).filter((node) => !skip(node));
  return new Set(assignments.flatMap((node) => boundIdentifiers(assignmentTarget(node)).map(({ name }) => name)));
}
