import type * as t from '@babel/types';
import { importersOf } from '../../graph/modules';
import { isInlineFunction, stringOf, unwrap, soleResult } from '../../project/syntax';
import { reachable } from '../../project/helpers/collections';
import type { ClassNode, Module } from '../../graph/types';
import { exportsOf } from '../../source/module-exports';
import { accessedName, requiredSpecifier, writtenName, type DeclaredBinding } from '../../source/source-module';
import { callArguments, isSpread, isVariable, walk } from '../../source/tree';
import type { Placed, Sources } from '../reading/sources';

/** A mention of a top-level class or constant. */
export interface Use extends Placed {
  /** It names a whole module that exports it, so it could be picked from there under any name. */
  isWhole?: true;
}

const ONLY_IMPORTS = /^(Import|ExportAll|TSImportEquals)Declaration$|^Export\w*Specifier$/;

/** Every mention of a top-level name, in its own file and through imports and barrels, apart from those themselves. */
export function usesOf(sources: Sources, home: Module, binding: DeclaredBinding): Use[] {
  const exposing = new Set<Module>();
  const reached = reachable([home], (module) => {
    const names = [
      ...module.facts.exports.map(([name]) => name),
      ...exportsOf(sources.of(module)).map((it) => it.exported),
    ];
    const handsOn =
      module.facts.reexports.length > 0 || names.some((name) => sources.exportOf(module, name)?.binding === binding);
    if (!handsOn) return [];
    exposing.add(module);
    return importersOf(sources.graph, module);
  });
  return [...reached].flatMap((module) => usesIn(sources, module, binding, exposing));
}

function usesIn(sources: Sources, module: Module, binding: DeclaredBinding, exposing: ReadonlySet<Module>): Use[] {
  const source = sources.of(module);
  const loadsLater = module.facts.imports.some((it) => it.lazy || it.kind === 'require');
  const imports = new Set(source.imports.map(({ declaration }) => declaration));
  const exported = new Set(exportsOf(source).map(({ value }) => value));
  const uses: Use[] = [];
  walk(source.program, (node, parent) => {
    if (ONLY_IMPORTS.test(node.type) || imports.has(node) || node === binding.identifier) return false;
    // `exports.Signup = Signup` only passes the name on, and its importers are searched too.
    if (parent?.type === 'AssignmentExpression' && parent.left === node && exported.has(parent.right)) return false;
    const loaded = dynamicImportAt(sources, { module, node });
    if (loaded && exposing.has(loaded)) {
      // What is picked by the class's own name is found below, as a namesake.
      const isDefault = sources.exportOf(loaded, 'default')?.binding === binding;
      if (isDefault || !picksNames(sources, { module, node })) uses.push({ module, node, isWhole: true });
    }
    const isName =
      node.type === 'MemberExpression' || isVariable(node, parent) || requiredSpecifier(node) !== undefined;
    if (!isName) return true;
    const declared = sources.declarationOf({ module, node });
    if (declared?.binding === binding) {
      if (!exported.has(node)) uses.push({ module, node });
      return false;
    }
    const whole = declared ? undefined : sources.moduleAt({ module, node });
    const picksMember = parent?.type === 'TSQualifiedName' || (parent && accessedName(parent) !== undefined);
    if (whole && exposing.has(whole) && !picksMember) uses.push({ module, node, isWhole: true });
    else if (loadsLater && !declared && writtenName(node) === binding.name) uses.push({ module, node });
    return true;
  });
  return uses;
}

function dynamicImportAt(sources: Sources, { module, node }: Placed): Module | undefined {
  const isCall = node.type === 'CallExpression' && node.callee.type === 'Import';
  const specifier = stringOf(isCall ? node.arguments[0] : node.type === 'ImportExpression' ? node.source : undefined);
  return specifier === undefined ? undefined : sources.imported(module, specifier);
}

/** `const { A } = await import(…)`, `(await import(…)).A` and `import(…).then((m) => m.A)`, or no use at all. */
function picksNames(sources: Sources, loading: Placed): boolean {
  const [parent, call] = sources.ancestorsOf(loading).filter(({ type }) => type !== 'AwaitExpression');
  const isPattern = (it: t.Node | undefined): boolean => it?.type === 'ObjectPattern' && !it.properties.some(isSpread);
  if (!parent || parent.type === 'ExpressionStatement') return true;
  if (parent.type === 'VariableDeclarator') return isPattern(parent.id);
  if (accessedName(parent) !== 'then') return accessedName(parent) !== undefined;
  const [handler] = callArguments(call);
  if (!isInlineFunction(handler)) return false;
  const result = soleResult(handler);
  return (
    handler.params.length === 0 || isPattern(handler.params[0]) || (!!result && accessedName(result) !== undefined)
  );
}

const ONLY_NAMES = /^TS(TypeReference|TypeQuery|QualifiedName|ExpressionWithTypeArguments)$|^ExportDefaultDeclaration$/;

/** Uses that give the class to nobody. */
export function isHarmless(node: t.Node, parent: t.Node): boolean {
  if (ONLY_NAMES.test(parent.type)) return true;
  if (parent.type === 'NewExpression') return unwrap(parent.callee) === node;
  if (parent.type === 'MemberExpression') return parent.object === node && accessedName(parent) !== undefined;
  return parent.type === 'BinaryExpression' || parent.type === 'TemplateLiteral';
}

/** The class's own file and those that name it. */
export function modulesNaming(sources: Sources, node: ClassNode): Module[] {
  const binding = sources.bindingOf(node);
  const uses = binding ? usesOf(sources, node.module, binding) : [];
  return [...new Set([node.module, ...uses.map((it) => it.module)])];
}
