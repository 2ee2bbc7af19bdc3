import type * as t from '@babel/types';
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import { isPackageOf } from '../../ecosystem/containers/list';
import { sole } from '../../project/helpers/collections';
import { endOf, lineOf, unwrap } from '../../project/syntax';
import type { Graph } from '../../graph/graph';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode, Located, Module, Referent } from '../../graph/types';
import { syntaxOfClass, type ClassSyntax } from '../../source/class-syntax';
import { fileImportedBy } from '../../source/imports/specifiers';
import { exportsOf } from '../../source/module-exports';
import {
  accessedName,
  requiredSpecifier,
  textOf,
  type DeclaredBinding,
  type SourceModule,
} from '../../source/source-module';
import { isCallOrNew, nodesIn, walk, type CallOrNew } from '../../source/tree';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import { parsedFile } from '../../source/parsed-files';
import { valueAt, type Value, type ValueId } from '../../facts/values';
import { exportedValues, importAt } from '../../graph/module-scope/origins';

/** A node, and the file it is in. */
export interface Placed<Node extends t.Node = t.Node> {
  module: Module;
  node: Node;
}

export const statementHolding = ({ program }: SourceModule, node: t.Node): t.Statement | undefined =>
  program.body.find((it) => endOf(it) >= endOf(node));

/** The class in its file's tree, also once the file is edited. */
export function classIn(source: SourceModule, { name }: ClassNode): t.Class | undefined {
  const declared = source.bindings.get(name)?.declaration;
  return declared?.type === 'ClassDeclaration' ? declared : exportedClass(source)?.declaration;
}

/** `module.exports = class Signup {}` declares no variable, so it is given a binding here. */
const exportedClass = memoiseWeakly((source: SourceModule) => {
  const value = exportsOf(source).find(({ exported }) => exported === '=' || exported === 'default')?.value;
  const isUnbound = value?.type === 'ClassExpression' || (value?.type === 'ClassDeclaration' && !value.id);
  const statement = isUnbound ? statementHolding(source, value) : undefined;
  const isAlone = statement?.type !== 'VariableDeclaration';
  const identifier: t.Identifier = (isUnbound && value.id) || { type: 'Identifier', name: 'default' };
  if (!isUnbound || !statement || !isAlone) return undefined;
  return { kind: 'class', name: identifier.name, statement, declaration: value, identifier } as const;
});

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

  readonly modules: readonly Module[];

  constructor(readonly graph: Graph) {
    this.modules = [...graph.modules.values()];
  }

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
    if (node.type === 'Identifier') {
      const id = this.names(module).get(node.name);
      return id === undefined ? undefined : sole(resolver.resolve(module, id));
    }
    const [object, name] = partsOfName(node) ?? [];
    const holder = object && this.referentAt({ module, node: object });
    return holder && name ? sole(resolver.member(holder, name)) : undefined;
  }

  /** `Module` for whatever stands for the export of that name from one of the library's packages, or a call of it. */
  nameIn(entry: ContainerEntry, { module, node }: Placed): string | undefined {
    const named = node.type === 'Decorator' ? node.expression : node;
    const referent = this.referentAt({ module, node: isCallOrNew(named) ? named.callee : named });
    return referent?.kind === 'external' && isPackageOf(entry, referent.source) ? referent.path.join('.') : undefined;
  }

  textAt({ module, node }: Placed): string {
    return textOf(this.of(module), node);
  }

  /** The files that import one of the library's packages, tests included. */
  readonly modulesUsing = memoise((entry: ContainerEntry): Module[] =>
    this.modules.filter(({ facts }) => facts.imports.some((it) => isPackageOf(entry, it.specifier))),
  );

  /** With or without `new`, in source order. */
  callsIn(module: Module): Placed<CallOrNew>[] {
    return nodesIn(this.of(module).program).flatMap((node) => (isCallOrNew(node) ? { module, node } : []));
  }

  /** Undefined unless the class is declared at the top level of its file. */
  bindingOf(node: ClassNode): DeclaredBinding | undefined {
    const source = this.of(node.module);
    return [source.bindings.get(node.name), exportedClass(source)].find(
      (it): it is DeclaredBinding => it?.kind === 'class' && it.declaration.end === node.facts.end,
    );
  }

  syntaxOf(node: ClassNode): ClassSyntax {
    return syntaxOfClass(this.graph, node);
  }

  /** The top-level declaration behind a name, through imports and barrels. */
  declarationOf(placed: Placed): Declared | undefined {
    const { module, node } = placed;
    const [object, member] = partsOfName(node) ?? [];
    if (object) {
      const holder = this.moduleAt({ module, node: object });
      return holder && member !== undefined ? this.exportOf(holder, member) : undefined;
    }
    const binding = node.type === 'Identifier' ? this.of(module).bindings.get(node.name) : undefined;
    if (binding && binding.kind !== 'import') return { module, binding };
    const specifier = binding?.specifier ?? requiredSpecifier(node);
    const target = specifier === undefined ? undefined : this.imported(module, specifier, binding?.via ?? 'require');
    return target && this.exportOf(target, binding?.exported ?? '=');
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

  /** `name` is `=` for all that `require` gives. Of several exports under one name, the last counts. */
  exportOf(module: Module, name: string, seen = new Set<string>()): Declared | undefined {
    const key = `${module.path}#${name}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const values = exportedValues(this.graph.resolver, module, name === '=' ? undefined : name);
    return values.map((it) => this.declarationBehind(it, seen)).findLast(Boolean);
  }

  private declarationBehind({ module, id }: Located, seen: Set<string>): Declared | undefined {
    const binding = this.of(module).bindings.get(declaredNameOf(module, id) ?? '');
    if (binding && binding.kind !== 'import') return { module, binding };
    const loaded = importAt({ module, id });
    const target = binding
      ? this.imported(module, binding.specifier, binding.via)
      : loaded && this.graph.resolver.index.targetOf(module, loaded.source);
    if (target) return this.exportOf(target, binding?.exported ?? loaded?.name ?? '=', seen);
    const value = valueAt(module.facts.values, id);
    const node = value.kind === 'class' ? module.classes[value.index] : undefined;
    const ofClass = node && this.bindingOf(node);
    return ofClass && { module, binding: ofClass };
  }

  /** What a constant is set to, else the node itself. */
  valueOf(placed: Placed): Placed {
    const node = unwrap(placed.node);
    const declared = this.declarationOf({ module: placed.module, node });
    const { declaration, kind, identifier } = declared?.binding ?? {};
    const isNamed = declaration?.type === 'VariableDeclarator' && declaration.id === identifier;
    const init = kind === 'constant' && isNamed && declaration.init;
    return declared && init ? { module: declared.module, node: unwrap(init) } : { module: placed.module, node };
  }

  /** Equal for two expressions or types that are the same injection token. */
  tokenOf(placed: Placed): string {
    const value = this.valueOf(placed);
    if (value.node.type === 'StringLiteral') return JSON.stringify(value.node.value);
    const declared = this.declarationOf(placed);
    if (declared) return `${declared.module.path}#${declared.binding.name}`;
    const referent = this.referentAt(placed);
    return referent?.kind === 'external' ? dottedName(referent) : this.textAt(placed);
  }
}

/** The top-level name of a value, or of the variable that declares it: `export default function f() {}` exports no `f`. */
function declaredNameOf({ facts: { values, topLevelNames } }: Module, id: ValueId): string | undefined {
  const isDeclaration = /^(class|function|type)$/.test(valueAt(values, id).kind);
  const holdsIt = (value: Value): boolean => isDeclaration && value.kind === 'variable' && value.holds.includes(id);
  return topLevelNames.find(([, it]) => it === id || holdsIt(valueAt(values, it)))?.[0];
}

function partsOfName(node: t.Node): [t.Node, string | undefined] | undefined {
  if (node.type === 'TSQualifiedName') return [node.left, node.right.name];
  return node.type === 'MemberExpression' ? [node.object, accessedName(node) ?? '[computed]'] : undefined;
}
