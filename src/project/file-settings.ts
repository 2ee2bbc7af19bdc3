import type { Layout } from './build-output';
import { isTypeScript } from './file-kinds';
import type { CompilerOptions } from './tsconfigs';
import type { FileSettings } from './types';

export function settingsOf({ packages, tsconfigs }: Layout, file: string): FileSettings {
  const { directory, manifest } = packages.holding(file);
  const typed = isTypeScript(file);
  const tsconfig = typed ? tsconfigs.governing(file) : tsconfigs.compiling(file);
  const options = tsconfig?.options ?? {};
  const esm = /\.m[jt]s$/.test(file) || (manifest.type === 'module' && !/\.c[jt]s$/.test(file));
  return {
    moduleFormat: esm ? 'esm' : 'commonjs',
    packageDirectory: directory,
    tsconfig: tsconfig?.path,
    typeChecked: tsconfig !== undefined && (typed || options.checkJs === true),
    parameterProperties: !options.erasableSyntaxOnly,
    defineFields: !typed || definesFields(options, packages.rangeOf(file, 'typescript')),
    keepsImports: !typed || Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
    decoratorMetadata: options.emitDecoratorMetadata === true,
    isolatedDeclarations: options.isolatedDeclarations === true,
  };
}

function definesFields(options: CompilerOptions, compilerRange: string | undefined): boolean {
  if (options.useDefineForClassFields !== undefined) return options.useDefineForClassFields;
  if (options.target !== undefined) return !/^es([356]|201\d|202[01])$/i.test(options.target);
  // The default target was ES5 until TypeScript 6.
  return /^node(\d\d|next)$/i.test(options.module ?? '') || !/^\D*[1-5]\b/.test(compilerRange ?? '');
}
