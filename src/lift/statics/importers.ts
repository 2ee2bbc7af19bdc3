// Follows a class of static members from its file to every place that uses it, and points each at the instance.
import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { append } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { endOf, isMember, keyName, lineOf, memberName, startOf } from '../../project/syntax';
import { dialectOfFile } from '../../source/dialect';
import { insertion, removal, replacement, type TextEdit } from '../../source/edit-buffer';
import { insertionAfter } from '../../source/lines';
import { listAdditions } from '../../source/lists';
import { exportsObject, exportsOf } from '../../source/module-exports';
import { parsedFile } from '../../source/parsed-files';
import { textOf, type ImportBinding, type SourceModule } from '../../source/source-module';
import { holdsOffset, pathTo } from '../../source/tree';
import { mentionAt, pathsTo, type Path } from './mentions';
import { exportsItself, useThroughExports } from './own-exports';
import { StaticRefusal } from './refusals';
import type { StaticClass } from './static-class';

/** For each file, the files that may import it, each with the index of that import. */
const importersIn = memoiseWeakly(({ modules, resolver }: Graph) => {
  const importers = new Map<Module, [Module, number][]>();
  const { index } = resolver;
  for (const module of modules.values()) {
    module.facts.imports.forEach(({ computed, specifier }, source) => {
      const resolution = module.resolutions[source];
      const named = [...(resolution ? index.modulesOf(resolution) : []), ...index.meaningsOf(module, source)];
      for (const target of new Set(computed ? index.candidatesOf(module, specifier) : named))
        append(importers, target, [module, source]);
    });
  }
  return importers;
});

const unknownUse = (file: SourceModule, at: t.Node | undefined): StaticRefusal =>
  new StaticRefusal('unknown-use', at ? `${file.path}:${lineOf(at)}` : file.path);

function callsMember(path: Path): boolean {
  const [call, member] = [path.at(-3), path.at(-2)];
  return call?.type === 'CallExpression' && call.callee === member && isMember(member);
}

/** Collects the edits that point the uses of one class at its instance. Throws a `StaticRefusal` where it cannot. */
export class UseFollower {
  readonly edits = new Map<string, TextEdit[]>();
  /** The members that are read as values; null stands for any. */
  readonly taken = new Set<string | null>();
  /** The files that export the class, and now the instance too. */
  readonly exporters = new Set<Module>();
  uses = 0;
  /** The files that have been given a variable for the instance. */
  private readonly declaring = new Set<Module>();
  private readonly followed = new Set<string>();

  constructor(
    private readonly graph: Graph,
    private readonly subject: StaticClass,
    private readonly instance: string,
  ) {}

  edit({ path }: SourceModule, ...edits: TextEdit[]): void {
    for (const edit of edits) append(this.edits, path, edit);
  }

  /** Handles the places where a file uses its name for the class, and says which of the two it needs from now on. */
  followName(module: Module, paths: readonly Path[]): Set<'class' | 'instance'> {
    const file = parsedFile(this.graph.project, module.path);
    const needs = new Set<'class' | 'instance'>();
    for (const path of paths) {
      const node = path.at(-1);
      const exported = exportsOf(file).filter(({ value }) => value.start === node?.start && value.end === node?.end);
      const isRenamedTo = path.at(-2)?.type === 'ExportSpecifier' && exported.length === 0;
      if (!node || isRenamedTo) continue;
      for (const { exported: name } of exported) {
        this.exportInstance(module, file, path, name);
        needs.add('class').add('instance');
      }
      if (exported.length === 0) needs.add(this.use(file, path, replacement(node, this.instance)));
    }
    return needs;
  }

  /** `name` is `=` where the class is all that `require` gives. */
  followExport(module: Module, name: string): void {
    if (this.followed.has(`${name} ${module.path}`)) return;
    this.followed.add(`${name} ${module.path}`);
    this.exporters.add(module);
    const file = parsedFile(this.graph.project, module.path);
    const ownUse = useThroughExports(file, name);
    if (ownUse) throw unknownUse(file, ownUse);
    for (const [importer, source] of importersIn(this.graph).get(module) ?? []) {
      const { start = 0, bare } = importer.facts.imports[source] ?? {};
      if (bare) continue;
      // A computed or conditional import cannot be edited for the sake of one of the files that it may load.
      const resolution = importer.resolutions[source];
      const isCertain = resolution?.kind === 'file' && resolution.path === module.path && !resolution.others?.length;
      if (!isCertain) throw new StaticRefusal('unseen-use', importer.path);
      this.followImport(importer, start, name, module.facts.format === 'esm');
    }
  }

  /** Makes the edit if the code at this place wants the members, and says whether it wants those or the class. */
  private use(file: SourceModule, path: Path, edit: TextEdit): 'class' | 'instance' {
    const mention = mentionAt(path, this.subject.names);
    const isTest = this.graph.modules.get(file.path)?.file.role === 'test';
    if (mention.wants === 'unknown' || (mention.wants === 'spy' && !isTest)) throw unknownUse(file, path.at(-1));
    if (mention.wants === 'class') return 'class';
    for (const name of mention.wants === 'instance' ? mention.taken : []) this.taken.add(name);
    this.uses++;
    this.edit(file, edit);
    return 'instance';
  }

  /** Adds the instance's name to a list of imports or exports. */
  private addTo(file: SourceModule, list: t.Node, items: t.Node[]): void {
    const style = dialectOfFile(this.graph.project, file);
    this.edit(file, ...listAdditions(file.text, style, { list, items, separator: ',', print: () => [this.instance] }));
  }

  /** The same for `module.exports = { Users }`, where `own` is the class's property. */
  private addBeside(file: SourceModule, list: t.ObjectExpression, own: t.ObjectProperty): void {
    const later = list.properties.slice(list.properties.indexOf(own) + 1);
    const spread = later.find((it) => it.type === 'SpreadElement');
    if (spread) throw unknownUse(file, spread);
    if (later.every((it) => it.type === 'ObjectProperty' && it.value.type === 'Identifier'))
      return this.addTo(file, list, list.properties);
    // Node shows an ES module only the names before the first property that is more than a variable.
    const gap = /\s*$/.exec(file.text.slice(startOf(list), startOf(own)))?.[0] ?? '';
    this.edit(file, insertion(endOf(own), `,${gap || ' '}${this.instance}`));
  }

  private inBraces(file: SourceModule, ...names: string[]): string {
    const { padding } = dialectOfFile(this.graph.project, file);
    return `{${padding}${names.join(', ')}${padding}}`;
  }

  /** The class's own file exports the instance where it declares it, if it is an ES module. */
  private exportInstance(module: Module, file: SourceModule, path: Path, name: string): void {
    const [statement, parent, node] = [path[1], path.at(-2), path.at(-1)];
    const { semicolon, newline } = dialectOfFile(this.graph.project, file);
    const list = exportsObject(file);
    const isListed = this.exporters.has(module);
    if (!node || !statement || statement.type === 'TSExportAssignment') throw unknownUse(file, node);
    if (name === '=') {
      if (exportsOf(file).length > 1) throw unknownUse(file, node);
      this.edit(file, replacement(node, this.inBraces(file, textOf(file, node), this.instance)));
    } else if (isListed || (file === this.subject.file && statement.type.startsWith('Export'))) {
      // It has its export already.
    } else if (statement.type === 'ExportNamedDeclaration') this.addTo(file, statement, statement.specifiers);
    else if (parent?.type === 'ObjectProperty' && list) this.addBeside(file, list, parent);
    else if (parent?.type === 'AssignmentExpression' && isMember(parent.left)) {
      const assignment = `${textOf(file, parent.left.object)}.${this.instance} = ${this.instance}${semicolon}`;
      this.edit(file, insertionAfter(file.text, statement, [assignment], newline));
    } else throw unknownUse(file, node);
    this.followExport(module, name);
  }

  private followImport(module: Module, start: number, name: string, isFromEsm: boolean): void {
    const file = parsedFile(this.graph.project, module.path);
    const path = pathTo(file.program, start);
    const statement = path[1];
    if (statement?.type === 'ExportAllDeclaration' && name !== '=') {
      // A default export is not passed on, but the instance beside it is, and may show to whoever lists the barrel.
      if (name === 'default') return this.followExport(module, this.instance);
      if (name !== this.instance && exportsItself(file, name)) throw unknownUse(file, statement);
      return this.followExport(module, name);
    }
    if (statement?.type === 'ExportNamedDeclaration' && statement.source)
      return this.followReexport(module, file, statement, name);
    const bindings = file.imports.filter((it) => holdsOffset(it.declaration, start));
    const call = path.findLastIndex((it) => it.type === 'CallExpression' && it.start === start);
    const required = call >= 0 && file.text.startsWith('require', start) ? path.slice(0, call + 1) : undefined;
    if (name === '=' && required && bindings[0]?.exported !== '=') {
      // `require('./users').list`, and `const { list } = require('./users')`
      const end = endOf(required.at(-1) ?? file.program);
      if (this.use(file, required, insertion(end, `.${this.instance}`)) === 'class')
        throw unknownUse(file, required.at(-1));
    } else if (bindings.length === 0) throw unknownUse(file, path.at(-1));
    else {
      for (const binding of bindings) {
        const isWhole =
          binding.exported === '*' || binding.exported === '=' || (binding.exported === 'default' && !isFromEsm);
        if (binding.exported === name) this.followBinding(module, file, binding);
        else if (name === '=') throw unknownUse(file, binding.identifier);
        else if (isWhole) this.followNamespace(file, binding, name);
      }
    }
  }

  private followReexport(module: Module, file: SourceModule, statement: t.ExportNamedDeclaration, name: string): void {
    for (const item of statement.specifiers) {
      if (item.type !== 'ExportSpecifier' || name === '=') throw unknownUse(file, item);
      if (keyName(item.local, false) !== name) continue;
      if (!this.exporters.has(module)) this.addTo(file, statement, statement.specifiers);
      this.followExport(module, keyName(item.exported, false) ?? name);
    }
  }

  /** `controllers.Users.list` becomes `controllers.users.list`. */
  private followNamespace(file: SourceModule, binding: ImportBinding, name: string): void {
    for (const path of pathsTo(file, binding.name)) {
      const member = path.at(-2);
      if (member?.type === 'TSQualifiedName' && member.right.name !== name) continue;
      if (!isMember(member) || member.computed) throw unknownUse(file, path.at(-1));
      if (memberName(member) === this.instance) throw new StaticRefusal('name-taken', file.path);
      if (memberName(member) === name) this.use(file, path.slice(0, -1), replacement(member.property, this.instance));
    }
  }

  private followBinding(module: Module, file: SourceModule, binding: ImportBinding): void {
    const { name, item, identifier, declaration, exported } = binding;
    const paths = pathsTo(file, name);
    // In a cycle `require` may give an empty object. Reading from that is no error, but reading from its member is.
    const mayBeEmpty = exported === '=' && this.graph.importCycles.get(module)?.some((it) => this.exporters.has(it));
    const read = mayBeEmpty ? paths.find((it) => !callsMember(it)) : undefined;
    if (read) throw unknownUse(file, read.at(-1));
    const needs = this.followName(module, paths);
    if (needs.has('instance') || exported === '=') {
      // The file has two names for the class, and both would become the instance's.
      if (this.declaring.has(module)) throw unknownUse(file, identifier);
      this.declaring.add(module);
    }
    const keepsClass = needs.has('class');
    if (exported === '=' && declaration.type === 'VariableDeclarator') {
      const own = name === this.subject.node.name ? name : `${this.subject.node.name}: ${name}`;
      return this.edit(file, replacement(identifier, this.inBraces(file, ...(keepsClass ? [own] : []), this.instance)));
    }
    if (!needs.has('instance') && exported !== '=') return;
    if (item?.type === 'ImportDefaultSpecifier' && declaration.type === 'ImportDeclaration') {
      const others = declaration.specifiers.slice(1);
      if (others[0]?.type === 'ImportNamespaceSpecifier' || (keepsClass && binding.typeOnly))
        throw unknownUse(file, item);
      const names = `${keepsClass ? `${name}, ` : ''}${this.inBraces(file, this.instance)}`;
      if (others.length === 0) return this.edit(file, replacement(item, names));
      if (!keepsClass) this.edit(file, removal({ start: startOf(item), end: file.text.indexOf('{', endOf(item)) }));
      return this.addTo(file, declaration, others);
    }
    const init = declaration.type === 'VariableDeclarator' ? (declaration.init ?? undefined) : undefined;
    if (item)
      this.edit(file, keepsClass ? insertion(endOf(item), `, ${this.instance}`) : replacement(item, this.instance));
    else if (isMember(init) && !init.computed && !keepsClass)
      this.edit(file, replacement(identifier, this.instance), replacement(init.property, this.instance));
    else throw unknownUse(file, identifier);
  }
}
