import type { Layout } from './build-output';
import { isTypeScript } from './file-kinds';
import type { CompilerOptions } from './tsconfigs';
import type { FileSettings } from './types';

export function settingsOf({ packages, tsconfigs }: Layout, file: string): FileSettings {
  const { directory, manifest } = packages.holding(file);
  const typed = isTypeScript(file);
  const tsconfig = typed ? tsconfigs.governing(file) : tsconfigs.compiling(file);
  const options = tsconfig?.options ?? {};
  const target = targetOf(options, packages.rangeOf(file, 'typescript'));
  const esm = /\.m[jt]s$/.test(file) || (manifest.type === 'module' && !/\.c[jt]s$/.test(file));
  return {
    moduleFormat: esm ? 'esm' : 'commonjs',
    packageDirectory: directory,
    tsconfig: tsconfig?.path,
    typeChecked: tsconfig !== undefined && (typed || options.checkJs === true),
    unlisted: options.composite === true && !tsconfig?.includes(file),
    parameterProperties: !options.erasableSyntaxOnly,
    defineFields: !typed || (options.useDefineForClassFields ?? !/^es([356]|201\d|202[01])$/i.test(target)),
    privateNames: !/^es[35]$/i.test(target),
    keepsImports: !typed || Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
    checksNull: options.strictNullChecks ?? options.strict ?? true,
    decoratorMetadata: options.emitDecoratorMetadata === true,
    isolatedDeclarations: options.isolatedDeclarations === true,
  };
}

/** The default was ES5 until TypeScript 6. */
function targetOf({ target, module }: CompilerOptions, compilerRange: string | undefined): string {
  const isModern = /^node(\d\d|next)$/i.test(module ?? '') || !/^\D*[1-5]\b/.test(compilerRange ?? '');
  return target ?? (isModern ? 'esnext' : 'es5');
}
