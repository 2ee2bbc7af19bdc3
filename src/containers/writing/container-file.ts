import type * as t from '@babel/types';
import type { Code } from '../../wire/code/code';
import { exportedName, exportsObject, replacesExports } from '../../source/module-exports';
import { readModule, type ModuleBinding, type SourceModule } from '../../source/source-module';
import type { Dialect } from '../../source/dialect';
import type { ImportEditor } from '../../source/imports/import-editor';
import { Printer } from '../../wire/rewrite/printer';
import { listAdditions, type ListAddition } from '../../source/lists';
import { EditBuffer, insertion, type TextEdit } from '../../source/edit-buffer';
import { memberType, tokenOf } from './emit';
import { declaredServices, layoutOf, objectNamed, type ContainerLayout } from '../reading/layout';
import { isPlainTarget, type ContainerLibrary, type ProjectTokens, type Writing } from '../target';
import { startWithComments } from '../../source/lines';
import { present } from '../../project/helpers/present';
import { startOf } from '../../project/syntax';

/** Rewrites boilerplate, written with two spaces, single quotes and semicolons, in the dialect. */
export function restyle(template: string, dialect: Dialect): string {
  const styled = template
    .replace(/^( {2})+/gm, (spaces) => dialect.indent.repeat(spaces.length / 2))
    .replace(/;$/gm, dialect.semicolon)
    .replace(/,(?=\n\s*[}\]])/g, dialect.commaInObjects)
    .replace(/^(?!\s*(\/?\*|\/\/)).*$/gm, (line) => line.replaceAll("'", dialect.quote))
    .replace(/\{ (.*?) \}/g, `{${dialect.padding}$1${dialect.padding}}`)
    .replace(/\bfunction \w+(<\w+>)?(?=\()/g, `$&${dialect.afterName}`)
    .replace(/\bconst /g, dialect.es5 ? 'var ' : 'const ');
  return styled.replaceAll('\n', dialect.newline);
}

/** A container's file while it is being extended: each edit is followed by a fresh look at the text. */
export class ContainerFile {
  layout: ContainerLayout;
  readonly writing: Writing;
  readonly printer: Printer;

  constructor(
    layout: ContainerLayout,
    readonly dialect: Dialect,
    readonly imports: ImportEditor,
    readonly projectTokens?: ProjectTokens,
  ) {
    const { target, home, names, module } = layout;
    const tokens = dialect.typescript && target.tokens ? [projectTokens?.local ?? names.tokens] : undefined;
    const isUntyped =
      projectTokens || (dialect.typescript && !tokens && !isPlainTarget(target) && !declaredServices(home));
    this.layout = layout;
    this.writing = {
      dialect,
      source: module.text,
      container: home.variable,
      receiver: isPlainTarget(target) || target.asksVariable ? home.variable : target.receiver,
      services: names.services,
      token: (id) => tokenOf(id, tokens),
      typeOf: isUntyped ? (id) => memberType([names.services], id) : undefined,
    };
    this.printer = new Printer(dialect, (reference) => imports.nameOf(reference), [home.variable, target.receiver]);
  }

  get module(): SourceModule {
    return this.layout.module;
  }

  get target(): ContainerLibrary {
    return this.layout.target;
  }

  /** `export ` where the module syntax has it. */
  get exportKeyword(): string {
    return this.dialect.syntax === 'esm' ? 'export ' : '';
  }

  /** A top-level object that the file is known to have. */
  object(name: string): t.ObjectExpression {
    return present(objectNamed(this.module, name), `the object ${name}`);
  }

  binding(name: string): ModuleBinding {
    return present(this.module.bindings.get(name), `a declaration of ${name}`);
  }

  /** The annotation in TypeScript, and nothing in JavaScript. */
  typed(annotation: string): string {
    return this.dialect.typescript ? annotation : '';
  }

  print(code: Code, indentation = ''): string {
    return this.printer.print(code, indentation);
  }

  edit(edits: TextEdit[]): void {
    if (edits.length === 0) return;
    const { path, text } = this.module;
    const { names } = this.layout;
    this.layout = {
      ...present(
        layoutOf(readModule(path, new EditBuffer(path, text).add(edits).toString()), this.target),
        `a container in ${path}`,
      ),
      names,
    };
  }

  addItems(list: t.Node, items: readonly t.Node[], added: Code[], options: Partial<ListAddition> = {}): void {
    const print = (indentation: string): string[] => added.map((code) => this.print(code, indentation));
    this.edit(listAdditions(this.module.text, this.dialect, { list, items, separator: ',', print, ...options }));
  }

  /** Adds a top-level declaration before a statement and the comments right above it. */
  declare(text: string, before: t.Statement = this.layout.creation): void {
    const source = this.module.text;
    const at = startWithComments(this.module, before);
    const gap = at === 0 || /\n\r?\n$/.test(source.slice(0, at)) ? '' : this.dialect.newline;
    this.edit([insertion(at, gap + text + this.dialect.newline.repeat(2))]);
  }

  /** Exports a top-level name, unless it is exported already. */
  export(name: string): void {
    const { module, dialect } = this;
    if (exportedName(module, name)) return;
    const object = exportsObject(module);
    const declared = module.bindings.get(name)?.statement;
    // An object further up would read a `const` before it has a value.
    const isReadyAt = (node: t.Node): boolean =>
      !declared || declared.type === 'FunctionDeclaration' || startOf(declared) <= startOf(node);
    if (object && isReadyAt(object))
      return this.addItems(object, object.properties, [[dialect.es5 ? `${name}: ${name}` : name]], { compact: true });
    if (!object && replacesExports(module)) return;
    const holder = object ? 'module.exports' : 'exports';
    const statement = dialect.syntax === 'esm' ? `export { ${name} };` : `${holder}.${name} = ${name};`;
    const gap = module.text.endsWith('\n') ? '' : dialect.newline;
    this.edit([insertion(module.text.length, gap + restyle(`\n${statement}\n`, dialect))]);
  }
}
