import type * as t from '@babel/types';
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import { isPackageOf } from '../../ecosystem/containers/list';
import { append, obtain } from '../../project/helpers/collections';
import { endOf, lineOf } from '../../facts/syntax';
import type { Graph } from '../../graph/graph';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode, Module, Referent } from '../../graph/types';
import { fileImportedBy } from '../../source/imports/specifiers';
import { exportedName, exportsOf } from '../../source/module-exports';
import {
  accessedName,
  requiredSpecifier,
  textOf,
  type DeclaredBinding,
  type SourceModule,
} from '../../source/source-module';
import { pathTo, walk } from '../../source/tree';
import { memoise } from '../../project/helpers/memoise';
import { parsedFile } from '../../source/parsed-files';
import { valueAt } from '../../facts/values';

/** A node, and the file it is in. */
export interface Placed<Node extends t.Node = t.Node> {
  module: Module;
  node: Node;
}

export function unwrapped(node: t.Node): t.Node {
  return /^TS(As|Satisfies|NonNull)Expression$/.test(node.type)
    ? unwrapped((node as t.TSAsExpression).expression)
    : node;
}

/** The class in its file's tree, also once the file is edited. */
export function classIn(source: SourceModule, { name }: ClassNode): t.Class | undefined {
  const declared = source.bindings.get(name)?.declaration;
  return declared?.type === 'ClassDeclaration' ? declared : exportedClass(source)?.declaration;
}

const exportedClasses = new WeakMap<SourceModule, (DeclaredBinding & { declaration: t.Class }) | undefined>();

/** `module.exports = class Signup {}` declares no variable, so it is given a binding here. */
function exportedClass(source: SourceModule): (DeclaredBinding & { declaration: t.Class }) | undefined {
  if (exportedClasses.has(source)) return exportedClasses.get(source);
  const value = exportsOf(source).find(({ exported }) => exported === '=' || exported === 'default')?.value;
  const isUnbound = value?.type === 'ClassExpression' || (value?.type === 'ClassDeclaration' && !value.id);
  const statement = isUnbound ? source.program.body.find((it) => endOf(it) >= endOf(value)) : undefined;
  const isAlone = statement?.type !== 'VariableDeclaration';
  const identifier: t.Identifier = (isUnbound && value.id) || { type: 'Identifier', name: 'default' };
  const binding =
    isUnbound && statement && isAlone
      ? ({ kind: 'class', name: identifier.name, statement, declaration: value, identifier } as const)
      : undefined;
  exportedClasses.set(source, binding);
  return binding;
}

export interface Declared {
  module: Module;
  binding: DeclaredBinding;
}

/** The trees of the files that fill a container or are built by one, and what the names in them mean. */
export class Sources {
  private readonly names = memoise((module: Module) => new Map(module.facts.topLevelNames));
  private readonly parents = memoise((module: Module) => {
    const parents = new Map<t.Node, t.Node | undefined>();
    walk(this.of(module).program, (node, parent) => void parents.set(node, parent));
    return parents;
  });

  private readonly users = new Map<ContainerEntry, Module[]>();
  private importers: Map<string, Module[]> | undefined;

  constructor(readonly graph: Graph) {}

  of({ path }: Module): SourceModule {
    return parsedFile(this.graph.project, path);
  }

  textOf({ path }: Module): string {
    return this.graph.project.read(path).text;
  }

  placeOf({ module, node }: Placed): string {
    return `${module.path}:${lineOf(node)}`;
  }

  /** The nodes around it, innermost first. Offsets would not do: a parameter's span leaves out its decorators. */
  ancestorsOf({ module, node }: Placed): t.Node[] {
    const parents = this.parents(module);
    const found: t.Node[] = [];
    for (let at = parents.get(node); at; at = parents.get(at)) found.push(at);
    return found;
  }

  /** For `Name` and `namespace.Name`, in a value or a type. */
  referentAt({ module, node }: Placed): Referent | undefined {
    const { resolver } = this.graph;
    const only = (referents: readonly Referent[]): Referent | undefined =>
      referents.length === 1 ? referents[0] : undefined;
    if (node.type === 'Identifier') {
      const id = this.names(module).get(node.name);
      return id === undefined ? undefined : only(resolver.resolve(module, id));
    }
    const [object, name] = partsOfName(node) ?? [];
    const holder = object && this.referentAt({ module, node: object });
    return holder && name ? only(resolver.member(holder, name)) : undefined;
  }

  /** `Module` for whatever stands for the export of that name from one of the library's packages, or a call of it. */
  nameIn(entry: ContainerEntry, { module, node }: Placed): string | undefined {
    const named = node.type === 'Decorator' ? node.expression : node;
    const isCall = named.type === 'CallExpression' || named.type === 'NewExpression';
    const referent = this.referentAt({ module, node: isCall ? named.callee : named });
    return referent?.kind === 'external' && isPackageOf(entry, referent.source) ? referent.path.join('.') : undefined;
  }

  textAt({ module, node }: Placed): string {
    return textOf(this.of(module), node);
  }

  /** The files that import one of the library's packages, tests included. */
  modulesUsing(entry: ContainerEntry): Module[] {
    return obtain(this.users, entry, () =>
      [...this.graph.modules.values()].filter(({ facts }) =>
        facts.imports.some((it) => isPackageOf(entry, it.specifier)),
      ),
    );
  }

  importersOf(module: Module): readonly Module[] {
    if (!this.importers) {
      this.importers = new Map();
      for (const importer of this.graph.modules.values())
        for (const it of importer.resolutions) if (it.kind === 'file') append(this.importers, it.path, importer);
    }
    return this.importers.get(module.path) ?? [];
  }

  /** Undefined unless the class is declared at the top level of its file. */
  bindingOf(node: ClassNode): DeclaredBinding | undefined {
    const source = this.of(node.module);
    return [source.bindings.get(node.name), exportedClass(source)].find(
      (it): it is DeclaredBinding => it?.kind === 'class' && it.declaration.end === node.facts.end,
    );
  }

  classNode(node: ClassNode): t.Class | undefined {
    const around = pathTo(this.of(node.module).program, node.facts.end - 1);
    return around.findLast((it) => it.type === 'ClassDeclaration' || it.type === 'ClassExpression');
  }

  /** The top-level declaration behind a name, through imports and barrels. */
  declarationOf(placed: Placed, seen = new Set<string>()): Declared | undefined {
    const { module, node } = placed;
    const [object, member] = partsOfName(node) ?? [];
    if (object) {
      const holder = this.moduleAt({ module, node: object });
      return holder && member !== undefined ? this.exportOf(holder, member, seen) : undefined;
    }
    const binding = node.type === 'Identifier' ? this.of(module).bindings.get(node.name) : undefined;
    if (binding && binding.kind !== 'import') return { module, binding };
    const specifier = binding?.specifier ?? requiredSpecifier(node);
    const target = specifier === undefined ? undefined : this.imported(module, specifier, binding?.via ?? 'require');
    return target && this.exportOf(target, binding?.exported ?? '=', seen);
  }

  /** The file that a namespace, a `require` or an `import()` stands for as a whole. */
  moduleAt({ module, node }: Placed): Module | undefined {
    const binding = node.type === 'Identifier' ? this.of(module).bindings.get(node.name) : undefined;
    if (binding?.kind !== 'import') {
      const specifier = requiredSpecifier(node);
      return specifier === undefined ? undefined : this.imported(module, specifier, 'require');
    }
    const target = this.imported(module, binding.specifier, binding.via);
    const isWhole =
      /^[*=]$/.test(binding.exported) || (binding.exported === 'default' && target?.facts.format === 'commonjs');
    return isWhole ? target : undefined;
  }

  imported(from: Module, specifier: string, via: 'import' | 'require' = 'import'): Module | undefined {
    return this.graph.modules.get(fileImportedBy(this.graph.project, from.path, { specifier, via }) ?? '');
  }

  exportOf(module: Module, name: string, seen = new Set<string>()): Declared | undefined {
    const key = `${module.path}#${name}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const source = this.of(module);
    const binding = source.bindings.get(name);
    if (binding && exportedName(source, name) === name)
      return this.declarationOf({ module, node: binding.identifier }, seen);
    const exports = exportsOf(source);
    // The default import of a CommonJS file is all that it exports.
    const names = name === 'default' ? [name, '='] : [name];
    const [value] = names.flatMap((wanted) => exports.findLast(({ exported }) => exported === wanted)?.value ?? []);
    const unbound = exportedClass(source);
    if (unbound && unbound.declaration === value) return { module, binding: unbound };
    if (value) return this.declarationOf({ module, node: ('id' in value && value.id) || value }, seen);
    const { index } = this.graph.resolver;
    const [reexport] = index.exportsOf(module).named.get(name) ?? [];
    if (!reexport) return undefined;
    if (reexport.module !== module) return this.exportOf(reexport.module, name, seen);
    const origin = valueAt(module.facts.values, reexport.id);
    if (origin.kind !== 'import') return undefined;
    const target = index.targetOf(module, origin.source);
    return target && this.exportOf(target, origin.name, seen);
  }

  /** What a constant is set to, else the node itself. */
  valueOf(placed: Placed): Placed {
    const node = unwrapped(placed.node);
    const declared = this.declarationOf({ module: placed.module, node });
    const { declaration, kind } = declared?.binding ?? {};
    const init =
      kind === 'constant' &&
      declaration?.type === 'VariableDeclarator' &&
      declaration.id.type === 'Identifier' &&
      declaration.init;
    return declared && init ? { module: declared.module, node: unwrapped(init) } : { module: placed.module, node };
  }

  /** Equal for two expressions or types that are the same injection token. */
  tokenOf(placed: Placed): string {
    const value = this.valueOf(placed);
    if (value.node.type === 'StringLiteral') return JSON.stringify(value.node.value);
    const declared = this.declarationOf(placed);
    if (declared) return `${declared.module.path}#${declared.binding.name}`;
    const referent = this.referentAt(placed);
    return referent?.kind === 'external' ? dottedName(referent) : textOf(this.of(placed.module), placed.node);
  }
}

function partsOfName(node: t.Node): [t.Node, string | undefined] | undefined {
  if (node.type === 'TSQualifiedName') return [node.left, node.right.name];
  return node.type === 'MemberExpression' ? [node.object, accessedName(node) ?? '[computed]'] : undefined;
}
