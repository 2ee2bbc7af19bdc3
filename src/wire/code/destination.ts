import path from 'node:path';
import type { Project } from '../../project/types';
import type { ImportBinding, SourceModule } from '../../source/source-module';

/** The file that code is copied into: a container, or a caller that `--require` completes. */
export interface Destination {
  path: string;
  typescript: boolean;
  /** Types are needed: TypeScript, or JavaScript that the compiler checks. */
  typed: boolean;
  syntax: 'esm' | 'commonjs';
  es5: boolean;
  /** How relative imports end: with nothing, with the compiled file's extension, or with the source's. */
  extensions: 'none' | 'compiled' | 'source';
}

export function fileImportedBy(
  project: Project,
  from: string,
  binding: Pick<ImportBinding, 'specifier' | 'via'>,
): string | undefined {
  const resolution = project.resolve(from, binding.specifier, binding.via);
  return resolution.kind === 'file' ? resolution.path : undefined;
}

export function syntaxOf(project: Project, module: SourceModule): 'esm' | 'commonjs' {
  return module.typescript ? 'esm' : (module.syntax ?? project.settingsOf(module.path).moduleFormat);
}

/** A destination that is written like `model`. */
export function destinationLike(project: Project, model: SourceModule, file: string, es5: boolean): Destination {
  const settings = project.settingsOf(model.path);
  const syntax = syntaxOf(project, model);
  const relative = [...model.bindings.values()].flatMap((binding) =>
    binding.kind === 'import' && binding.specifier.startsWith('.') && fileImportedBy(project, model.path, binding)
      ? [binding.specifier]
      : [],
  );
  const needsExtensions = relative.length === 0 && settings.moduleFormat === 'esm';
  const hasExtensions =
    needsExtensions || relative.some((specifier) => /\.([mc]?js|jsx)$/.test(specifier) && !/\.cjs$/.test(specifier));
  const extensions = relative.some((specifier) => /\.[mc]?tsx?$/.test(specifier))
    ? 'source'
    : hasExtensions
      ? 'compiled'
      : 'none';
  return {
    path: file,
    typescript: model.typescript,
    typed: model.typescript || settings.typeChecked,
    syntax,
    es5,
    extensions,
  };
}

export function relativeSpecifier(from: string, to: string): string {
  const relative = path.posix.relative(path.posix.dirname(`/${from}`), `/${to}`);
  return relative === '' ? '.' : /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

export function specifierOfFile(from: string, file: string, extensions: Destination['extensions']): string {
  const relative = relativeSpecifier(from, file);
  if (extensions === 'source') return relative;
  if (extensions === 'none' && /\.[jt]sx?$/.test(file)) return relative.replace(/\.[jt]sx?$/, '');
  return relative.replace(/\.([mc]?)tsx?$/, '.$1js');
}

/** The same import, written from another file. */
export function rebase(specifier: string, from: string, to: string): string {
  if (!/^\.\.?(\/|$)/.test(specifier)) return specifier;
  return relativeSpecifier(to, path.posix.join(path.posix.dirname(from), specifier));
}
