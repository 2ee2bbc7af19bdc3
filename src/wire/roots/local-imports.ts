import type * as t from '@babel/types';
import { namesBoundAlong } from '../../source/scope';
import { requiredSpecifier, type SourceModule } from '../../source/source-module';
import { firstName, isVariable, walk } from '../../source/tree';

/** `const { App } = require('./app')` inside a function, or `await import('./app.js')`, as a launcher has it. */
export interface LocalImport {
  statement: t.VariableDeclaration;
  pattern: t.Node;

  /** The `require(…)` or `await import(…)` right of the `=`. */
  loading: t.Expression;
  specifier: string;
  via: 'import' | 'require';
  /** The block in which its names are visible. */
  scope: t.Node;
}

/** A local import whose classes a container is to build. */
export interface LocalLoad {
  declaration: LocalImport;
  /** The file that it loads. */
  target: string;
  /** Stands for it among the modules, as a place where loading begins. */
  key: string;
  /** Its module must still load here, or something would happen in another order. */
  keepsLoad: boolean;
}

function loadIn(value: t.Expression): Pick<LocalImport, 'loading' | 'specifier' | 'via'> | undefined {
  const loading = value.type === 'MemberExpression' && !value.computed ? value.object : value;
  const required = requiredSpecifier(loading);
  if (loading.type === 'CallExpression' && required !== undefined)
    return { loading, specifier: required, via: 'require' };
  if (loading.type !== 'AwaitExpression' || loading.argument.type !== 'CallExpression') return undefined;
  const [source, attributes] = loading.argument.arguments;
  const isImport = loading.argument.callee.type === 'Import' && source?.type === 'StringLiteral' && !attributes;
  return isImport ? { loading, specifier: source.value, via: 'import' } : undefined;
}

/** The names of `App` or `{ App, Shop: Store }`. Undefined for a pattern that does more than name things. */
export function plainBindings(pattern: t.Node): Map<string, t.Node> | undefined {
  if (pattern.type === 'Identifier') return pattern.typeAnnotation ? undefined : new Map([[pattern.name, pattern]]);
  if (pattern.type !== 'ObjectPattern' || pattern.typeAnnotation) return undefined;
  const named = pattern.properties.flatMap((it): [string, t.Node][] =>
    it.type === 'ObjectProperty' && !it.computed && it.value.type === 'Identifier' ? [[it.value.name, it]] : [],
  );
  return named.length === pattern.properties.length ? new Map(named) : undefined;
}

/** The local import that gives the `new` at the end of `path` its class. */
export function localImportOf(module: SourceModule, path: readonly t.Node[], callee: t.Node): LocalImport | undefined {
  const name = firstName(callee);
  if (module.bindings.get(name)?.kind === 'import' && !namesBoundAlong(path).has(name)) return undefined;
  for (const [depth, scope] of [...path.entries()].reverse()) {
    const statements = scope.type === 'BlockStatement' || scope.type === 'Program' ? scope.body : [];
    for (const statement of statements) {
      if (statement.type !== 'VariableDeclaration' || statement.kind !== 'const') continue;
      const [only, other] = statement.declarations;
      const load = only?.init && !other && plainBindings(only.id)?.has(name) ? loadIn(only.init) : undefined;
      if (!load || !only) continue;
      const isHidden = namesBoundAlong(path.slice(depth + 1)).has(name);
      return isHidden ? undefined : { statement, pattern: only.id, scope, ...load };
    }
  }
  return undefined;
}

/** Those of its names that are used anywhere but as the class of these sites. A name of the same spelling counts. */
export function namesStillUsed(
  { pattern, scope }: LocalImport,
  sites: readonly { node: t.NewExpression }[],
): Set<string> {
  const callees: t.Node[] = sites.map(({ node }) => node.callee);
  const names = plainBindings(pattern);
  const used = new Set<string>();
  walk(scope, (node, parent) => {
    if (node === pattern || callees.includes(node)) return false;
    const name = node.type === 'JSXIdentifier' || isVariable(node, parent) ? node.name : undefined;
    if (name !== undefined && names?.has(name)) used.add(name);
    return true;
  });
  return used;
}
