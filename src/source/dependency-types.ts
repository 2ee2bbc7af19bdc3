// The type of a constructor's object of dependencies has a name, and stands above its class.
import type * as t from '@babel/types';
import { memoiseWeakly } from '../project/helpers/memoise';
import { insertion, type TextEdit } from './edit-buffer';
import { startsLine, startWithComments } from './lines';
import { plainName, type SourceModule } from './source-module';
import type { Style } from './style';
import { variableNames } from './tree';

export interface DependencyType {
  name: string;
  isExported: boolean;
  /** Where its declaration goes. */
  at: number;
}

const nameFor = (className: string): string => `${className}Dependencies`;
const namesIn = memoiseWeakly(({ program }: SourceModule) => variableNames(program));

/** Undefined where the type must be written in place: it could not see the class's type parameters, or would be global. */
export function newDependencyType(module: SourceModule, className: string, start: number): DependencyType | undefined {
  const name = nameFor(className);
  const binding = module.bindings.get(className);
  const declaration = binding?.declaration;
  const isPlainClass = declaration?.type === 'ClassDeclaration' && !declaration.typeParameters;
  // A class inside a function may have the name of one at the top.
  if (!binding || !isPlainClass || declaration.start !== start || !module.typescript || module.syntax !== 'esm')
    return undefined;
  const at = startWithComments(module, binding.statement);
  if (namesIn(module).has(name) || !startsLine(module.text, at)) return undefined;
  return { name, at, isExported: !module.program.body.some(({ type }) => type === 'TSExportAssignment') };
}

export function declarationOfType(
  { name, at, isExported }: DependencyType,
  members: readonly string[],
  { indent, newline, semicolon }: Style,
): TextEdit {
  const lines = members.flatMap((member) => (member + semicolon).split(/\r?\n/)).map((line) => indent + line);
  return insertion(at, [`${isExported ? 'export ' : ''}interface ${name} {`, ...lines, '}', '', ''].join(newline));
}

/** The members of an annotation that is written in place, or that names the class's own type of dependencies. */
export function membersOfType(module: SourceModule, className: string, type: t.TSType | undefined): t.TSTypeElement[] {
  if (type?.type === 'TSTypeLiteral') return type.members;
  const name = nameFor(className);
  const isOwn = type?.type === 'TSTypeReference' && plainName(type.typeName) === name;
  const declaration = isOwn ? module.bindings.get(name)?.declaration : undefined;
  return declaration?.type === 'TSInterfaceDeclaration' && !declaration.typeParameters ? declaration.body.body : [];
}
