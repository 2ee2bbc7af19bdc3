// The edits to a class that several libraries have in common.
import type * as t from '@babel/types';
import { endOf, startOf } from '../../project/syntax';
import { compilerAccepts } from '../../project/typescript-version';
import { replacesExports } from '../../source/module-exports';
import { plainName, textOf } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';
import { startsLine, startWithComments } from '../../source/lines';
import { globalName, type Code } from '../../wire/code/code';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { classIn, statementHolding } from '../reading/sources';
import { copyDefault, type LiftedClass, type LiftedDependency } from './lifted-class';
import type { Workbench } from './workbench';

/** The default, for use elsewhere in its own file. */
export const defaultOf = (item: LiftedDependency): Code => copyDefault(item, (name) => [globalName(name)]);

/** Turns a parameter with a default into one that the container fills. Without a decorator, its type is the token. */
export function decorateParameter(bench: Workbench, item: LiftedDependency, decorator: Code | undefined): void {
  const { owner, dependency, parameter, target, annotation, type } = item;
  const file = bench.open(owner.node);
  if (decorator) file.insert(startOf(parameter), `@${file.printer.print(decorator)} `);
  const isInferred = owner.keepsDefaults && dependency.factory !== undefined;
  if (!annotation && !isInferred && type) file.insert(endOf(target), `: ${type}`);
  if (annotation) markAsType(bench, item, annotation);
  if (!owner.keepsDefaults) file.remove({ start: endOf(target), end: endOf(parameter) });
}

/** `const name = value`, exported so that a test can replace what it stands for, unless that could be noticed. */
export function constant(file: EditedFile, name: string, value: Code, isExported = true): Code {
  const takesExports = file.dialect.syntax === 'esm' && !replacesExports(file.module);
  return [`${isExported && takesExports ? 'export ' : ''}const ${name} = `, ...value];
}

/** Puts statements above the class, its decorators and the comments that belong to it. */
export function declareAbove(bench: Workbench, { node }: LiftedClass, statements: readonly Code[]): void {
  if (statements.length === 0) return;
  const file = bench.open(node);
  const { text, module, dialect } = file;
  const declaration = classIn(module, node);
  const statement = declaration && statementHolding(module, declaration);
  if (!declaration || !statement) throw new Error(`${node.id} is not at the top level of its file`);
  const start = Math.min(...[statement, ...(declaration.decorators ?? [])].map(startOf));
  const above = startsLine(text, start) ? startWithComments(module, { ...statement, start }) : start;
  const lines = statements.map((it) => file.printer.print(it) + dialect.semicolon + dialect.newline);
  file.insert(above, lines.join('') + dialect.newline);
}

/** Adds a decorator to a class that has none. */
export function decorateClass(bench: Workbench, { node, declaration, source }: LiftedClass, decorator: Code): void {
  const file = bench.open(node);
  const start = startOf(statementHolding(source, declaration) ?? declaration);
  file.insert(start, `@${file.printer.print(decorator)}${startsLine(file.text, start) ? file.dialect.newline : ' '}`);
}

/** Decorator metadata would load the type's module, and under `isolatedModules` the compiler insists on the mark. */
function markAsType(bench: Workbench, { owner, dependency }: LiftedDependency, type: t.TSType): void {
  const { sources } = bench;
  const { module } = owner.node;
  const file = bench.open(owner.node);
  const name = type.type === 'TSTypeReference' ? plainName(type.typeName) : undefined;
  const isBuilt = name === dependency.sites[0].facts.calleeText;
  const binding = name === undefined || isBuilt ? undefined : file.module.bindings.get(name);
  if (binding?.kind !== 'import' || binding.typeOnly || binding.item?.type !== 'ImportSpecifier') return;
  if (!compilerAccepts(module.settings, 'inline-type-modifiers')) return;
  const start = startOf(binding.item);
  const isInterface = sources.declarationOf({ module, node: binding.identifier })?.binding.kind === 'type';
  const original = sources.of(module);
  const mentions = (it: t.Node): boolean => new RegExp(`:\\s*${name}\\b`).test(textOf(original, it));
  let mayBeValue = false;
  walk(original.program, (node, parent) => {
    if (node.type === 'ImportDeclaration') return false;
    const isDecorated = 'decorators' in node && node.decorators?.length && node.type !== 'ClassDeclaration';
    const isSignature = isDecorated || (node.type === 'ClassMethod' && node.kind === 'constructor');
    mayBeValue ||= isSignature
      ? ('params' in node ? node.params : [node]).some(mentions)
      : isVariable(node, parent) && node.name === name && parent?.type !== 'TSTypeReference';
    return true;
  });
  if ((isInterface || !mayBeValue) && !file.edits.some((it) => it.start === start)) file.insert(start, 'type ');
}
