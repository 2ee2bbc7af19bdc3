import type * as t from '@babel/types';
import { evaluate } from '../walk/expressions';
import { forEachPatternName } from '../walk/scope';
import { notePaths } from './path-mentions';
import { knownText } from './specifiers';
import { StepKind } from '../steps';
import { isCall, isNamed, lastName, nameOfExport, spanOf, startOf, stringOf, type Call } from '../../project/syntax';
import { valueOfTypeName } from '../type-text';
import type { ImportFacts } from '../types';
import { UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';
import { memoiseWeakly } from '../../project/helpers/memoise';

const exportsOfWalk = memoiseWeakly((walk: Walk) => walk.table.add({ kind: 'exports' }));
export function exportsValue(walk: Walk): ValueId {
  if (walk.facts.format === 'script') walk.facts.format = 'commonjs';
  return exportsOfWalk(walk);
}

function addImport(walk: Walk, node: t.Node, specifier: string, kind: ImportFacts['kind']): [ImportFacts, number] {
  const facts: ImportFacts = { specifier, kind, ...spanOf(node) };
  return [facts, walk.facts.imports.push(facts) - 1];
}

export function declareImport(walk: Walk, node: t.ImportDeclaration): void {
  walk.facts.format = 'esm';
  const [facts, source] = addImport(walk, node, node.source.value, 'import');
  const isType = (it: t.Node): boolean => 'importKind' in it && !!it.importKind && it.importKind !== 'value';
  if (isType(node) || (node.specifiers.length > 0 && node.specifiers.every(isType))) facts.typeOnly = true;
  else if (node.specifiers.length === 0) facts.bare = true;
  const isDeferred = node.phase === 'defer';
  if (isDeferred) facts.lazy = true;
  for (const specifier of node.specifiers) {
    const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    const name = specifier.type === 'ImportSpecifier' ? nameOfExport(specifier.imported) : whole;
    const value = walk.table.add({ kind: 'import', source, name });
    // The first use of a deferred import runs its module, so nothing that uses it may be moved.
    walk.scope.declare(specifier.local.name, startOf(node), 0).value = isDeferred
      ? walk.table.either(value, UNKNOWN)
      : value;
  }
}

export function requireValue(walk: Walk, node: t.Node, specifier: string): ValueId {
  if (walk.facts.format === 'script') walk.facts.format = 'commonjs';
  const [facts, source] = addImport(walk, node, specifier, 'require');
  if (walk.frame.index !== 0 || walk.frame.conditional > 0) facts.lazy = true;
  if (walk.path.at(-2)?.type === 'ExpressionStatement') facts.bare = true;
  return walk.table.add({ kind: 'require', source });
}

export function evaluateImportEquals(walk: Walk, node: t.TSImportEqualsDeclaration): ValueId {
  const reference = node.moduleReference;
  if (reference.type !== 'TSExternalModuleReference') return valueOfTypeName(walk, reference);
  return requireValue(walk, node, reference.expression.value);
}

/** Variables in a specifier count once the end of the file shows that they never change. */
function noteComputed(walk: Walk, facts: ImportFacts, specifier: t.Node | undefined): void {
  const { scope } = walk;
  facts.computed = true;
  walk.atEnd.push(() => {
    const { text, whole } = knownText(specifier, scope);
    facts.specifier = text;
    if (whole) delete facts.computed;
    else if (specifier && !text.startsWith('.')) notePaths(walk, specifier, scope);
  });
}

const namesModule = ({ callee }: Call): boolean => /^(do)?(un)?mock$/i.test(lastName(callee) ?? '');

/** Evaluates `require(…)` and `import(…)`; undefined for any other call. */
export function evaluateLoad(walk: Walk, node: Call): ValueId | undefined {
  const isImport = node.callee.type === 'Import';
  if (!isImport && !(isNamed(node.callee, 'require') && node.arguments.length === 1)) return undefined;
  for (const argument of node.arguments) evaluate(walk, argument);
  const { text, whole } = knownText(node.arguments[0]);
  let value: ValueId;
  if (isImport) {
    const [facts, source] = addImport(walk, node, text, 'import');
    facts.lazy = true;
    value = walk.table.add({ kind: 'import', source, name: '*' });
  } else value = requireValue(walk, node, text);
  const facts = walk.facts.imports.at(-1);
  if (facts && !whole) noteComputed(walk, facts, node.arguments[0]);
  if (walk.tracing) walk.trace.push('require');
  if (facts?.lazy || !whole) walk.step(StepKind.call, UNKNOWN);
  if (!isImport || walk.path.at(-2)?.type === 'AwaitExpression') return value;
  // In a test it may only name the module, as in `vi.mock(import('./db'))`. The graph weighs who is given it.
  const outer = walk.path.at(-2);
  if (walk.facts.testCalls && isCall(outer) && outer.arguments[0] === node && namesModule(outer)) return value;
  walk.escape(value);
  return UNKNOWN;
}

/** `import.defer('./mailer')` loads what `import('./mailer')` does. */
export function evaluatePhasedImport(walk: Walk, { source, start, end }: t.ImportExpression): ValueId {
  const call: t.CallExpression = {
    type: 'CallExpression',
    callee: { type: 'Import' },
    arguments: [source],
    start,
    end,
  };
  return walk.table.either(evaluateLoad(walk, call) ?? UNKNOWN, UNKNOWN);
}

/** Reads `__exportStar(require('./a'), exports)`, as TypeScript writes `export *`. False for any other call. */
export function walkExportStar(walk: Walk, { callee, arguments: [source, target] }: Call): boolean {
  if (lastName(callee) !== '__exportStar' || !isCall(source) || !isNamed(target, 'exports')) return false;
  const isStatic = isNamed(source.callee, 'require') && stringOf(source.arguments[0]) !== undefined;
  if (!isStatic || walk.frame.index !== 0 || walk.facts.moduleExports.length > 0) return false;
  evaluate(walk, callee);
  evaluate(walk, source);
  exportsValue(walk);
  walk.facts.reexports.push(walk.facts.imports.length - 1);
  return true;
}

function exportName(walk: Walk, exported: string, local: string): void {
  const binding = walk.scope.find(local);
  if (binding) walk.facts.exports.push([exported, walk.valueOf(binding)]);
}

export function forEachDeclaredName(declaration: t.Node, visit: (name: string) => void): void {
  if (declaration.type === 'VariableDeclaration') {
    for (const { id } of declaration.declarations) forEachPatternName(id, ({ name }) => visit(name));
  } else if ('id' in declaration && declaration.id?.type === 'Identifier') visit(declaration.id.name);
}

/** Records the names of a top-level `export`. Its declaration, if any, is walked like any other. */
export function recordExport(walk: Walk, node: t.ExportNamedDeclaration | t.ExportAllDeclaration): void {
  walk.facts.format = 'esm';
  const [facts, source] = node.source ? addImport(walk, node, node.source.value, 'import') : [];
  if (facts && node.exportKind === 'type') facts.typeOnly = true;
  if (node.type === 'ExportAllDeclaration') {
    if (source !== undefined) walk.facts.reexports.push(source);
    return;
  }
  if (node.declaration) forEachDeclaredName(node.declaration, (name) => exportName(walk, name, name));
  for (const specifier of node.specifiers) {
    const whole = specifier.type === 'ExportDefaultSpecifier' ? 'default' : '*';
    const name = specifier.type === 'ExportSpecifier' ? nameOfExport(specifier.local) : whole;
    if (source === undefined) exportName(walk, nameOfExport(specifier.exported), name);
    else walk.facts.exports.push([nameOfExport(specifier.exported), walk.table.add({ kind: 'import', source, name })]);
  }
}
