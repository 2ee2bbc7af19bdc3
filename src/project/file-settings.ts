import type { ProjectLayout } from './discovery/build-output';
import { isTypeScript } from './discovery/file-kinds';
import type { CompilerOptions } from './resolution/tsconfigs';
import type { FileSettings } from './types';
import { compilerAccepts, typescriptVersionsIn, type TypeScriptVersion } from './typescript-version';
import { isCompiledToRequire, isEmittedByTsc, isStartedByNode, isStrippedByNode } from './runtime';

export function settingsOf(layout: ProjectLayout, file: string): FileSettings {
  const { packages, tsconfigs } = layout;
  const { directory, manifest } = packages.holding(file);
  const typed = isTypeScript(file);
  const tsconfig = typed ? tsconfigs.governing(file) : tsconfigs.compiling(file);
  const options = tsconfig?.options ?? {};
  const typescriptVersion = typescriptVersionsIn(layout)(directory);
  const target = targetOf(options, typescriptVersion);
  const esm = /\.m[jt]s$/.test(file) || (manifest.type === 'module' && !/\.c[jt]s$/.test(file));
  const isRunByNode = typed ? isStrippedByNode(packages, file, tsconfig) : isStartedByNode(packages, file);
  const isStripped = typed && isRunByNode;
  return {
    moduleFormat: esm ? 'esm' : 'commonjs',
    importsBecomeRequire: !esm && !isRunByNode && isCompiledToRequire(packages, file, tsconfig, typed),
    isRunByNode,
    packageDirectory: directory,
    tsconfig: tsconfig?.path,
    typeChecked: tsconfig !== undefined && (typed || options.checkJs === true),
    unlisted: options.composite === true && !tsconfig?.includes(file),
    hasCompiledCopy: typed && isEmittedByTsc(packages, file, tsconfig),
    parameterProperties: !options.erasableSyntaxOnly && !isStripped,
    defineFields:
      !typed || isStripped || (options.useDefineForClassFields ?? !/^es([356]|201\d|202[01])$/i.test(target)),
    privateNames: !/^es[35]$/i.test(target) && compilerAccepts({ typescriptVersion }, 'private-names'),
    keepsImports: !typed || isStripped || Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
    infersFields:
      options.noImplicitAny ?? options.strict ?? (typescriptVersion === undefined || typescriptVersion[0] >= 6),
    checksNull: options.strictNullChecks ?? options.strict ?? true,
    parameterDecorators: options.experimentalDecorators === true,
    decoratorMetadata: options.emitDecoratorMetadata === true,
    isolatedDeclarations: options.isolatedDeclarations === true,
    emitsDeclarations: options.declaration === true || options.composite === true,
    typescriptVersion,
  };
}

/** The default was ES5 until TypeScript 6. */
function targetOf({ target, module }: CompilerOptions, version: TypeScriptVersion | undefined): string {
  const isModern = /^node(\d\d|next)$/i.test(module ?? '') || version === undefined || version[0] >= 6;
  return target ?? (isModern ? 'esnext' : 'es5');
}
