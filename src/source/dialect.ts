import { CONTAINER_ENTRIES } from '../ecosystem/containers/list';
import type { Project } from '../project/types';
import type { SourceModule } from './source-module';
import { extensionStyleOf, fileImportedBy, type ExtensionStyle } from './imports/specifiers';
import { ImportHabits } from './imports/import-habits';
import { habitsAround, MARKED_TYPE } from './habits/project-habits';
import { styleOf, type Style } from './style';
import { compilerAccepts } from '../project/typescript-version';

/** The language of a file that receives generated code. */
export interface Destination {
  path: string;
  typescript: boolean;
  /** Types are needed: TypeScript, or JavaScript that the compiler checks. */
  typed: boolean;
  syntax: 'esm' | 'commonjs';
  es5: boolean;
  extensions: ExtensionStyle;
  /** The compiler accepts `typeof Queue<Job>`. */
  instantiatesTypeof: boolean;
}

/** The language and the style in which generated code belongs in a file. */
export interface Dialect extends Destination, Style {
  /** JavaScript that the compiler checks, where parameters need JSDoc types. */
  jsdocTypes: boolean;
  /** Every export needs its type written out. */
  typesExports: boolean;
  /** For a new file: its named functions state what they return. */
  typesResults?: boolean;
  /** False where a type is imported like a value, and the compiler drops the import. */
  marksTypeImports: boolean;
  /** A type that is imported among values is marked too: `import { type A, b }`. */
  marksEveryType: boolean;
  /** The compiler accepts `import { type A }`. */
  inlineTypeImports: boolean;
  /** False for TypeScript that is written with `import` and compiled to `require`. */
  loadsAsEsm: boolean;
  /** Files start with `'use strict'`. */
  strictDirective: boolean;
  imports: ImportHabits;
}

export function syntaxOf(project: Project, module: SourceModule): 'esm' | 'commonjs' {
  return module.typescript ? 'esm' : (module.syntax ?? project.settingsOf(module.path).moduleFormat);
}

/** A destination that is written like `model`. */
export function destinationLike(project: Project, model: SourceModule, path: string, es5: boolean): Destination {
  const { typeChecked } = project.settingsOf(model.path);
  const relative = model.imports
    .filter((it) => it.specifier.startsWith('.') && fileImportedBy(project, model.path, it))
    .map(({ specifier }) => specifier);
  return {
    path,
    typescript: model.typescript,
    typed: model.typescript || typeChecked,
    syntax: syntaxOf(project, model),
    es5,
    instantiatesTypeof: compilerAccepts(project.settingsOf(model.path), 'instantiation-expressions'),
    extensions: extensionStyleOf(project, model.path, syntaxOf(project, model) === 'esm', relative),
  };
}

function marksTypeImports(project: Project, path: string, texts: readonly string[]): boolean {
  const settings = project.settingsOf(path);
  if (!compilerAccepts(settings, 'type-only-imports')) return settings.keepsImports;
  // With metadata, a type in a decorated signature loads its module. Wiring for a library may add the decorators.
  const mayBeDecorated = (): boolean =>
    texts.some((text) => /(^|[\s(])@\w+(?![\w/-])/.test(text.replace(/\/\*[^]*?\*\//g, ''))) ||
    CONTAINER_ENTRIES.some((entry) => project.dependsOn(path, entry.package));
  if (settings.keepsImports || (settings.decoratorMetadata && mayBeDecorated())) return true;
  return !habitsAround(project, path).leavesTypesUnmarked || texts.some((text) => MARKED_TYPE.test(text));
}

/** A short file shows little of a project's style, so a new one can take after several `models`. */
export function dialectOf(project: Project, destination: Destination, models: readonly SourceModule[]): Dialect {
  const { path, typescript, typed, syntax, es5 } = destination;
  const settings = project.settingsOf(path);
  const texts = models.map(({ text }) => text);
  return {
    ...destination,
    ...styleOf(texts[0] ?? '', {
      habits: habitsAround(project, path),
      neighbours: texts.slice(1),
      prefersTrailingComma: !es5,
    }),
    jsdocTypes: typed && !typescript,
    typesExports: typescript && settings.isolatedDeclarations,
    marksTypeImports: marksTypeImports(project, path, texts),
    marksEveryType: habitsAround(project, path).marksTypes,
    inlineTypeImports: compilerAccepts(settings, 'inline-type-modifiers'),
    loadsAsEsm: syntax === 'esm' && !settings.importsBecomeRequire,
    strictDirective: models.some(({ program }) => program.directives.some(({ value }) => value.value === 'use strict')),
    imports: new ImportHabits(project, path),
  };
}

/** The dialect of a file that exists. */
export const dialectOfFile = (project: Project, module: SourceModule, es5 = false): Dialect =>
  dialectOf(project, destinationLike(project, module, module.path, es5), [module]);
