import type * as t from '@babel/types';
import { lineOf } from '../../facts/syntax';
import type { Graph } from '../../graph/graph';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode, Module, Referent } from '../../graph/types';
import { fileImportedBy } from '../../source/specifiers';
import { exportedName } from '../../source/module-exports';
import { keyName, memberName, textOf, type DeclaredBinding, type SourceModule } from '../../source/source-module';
import { pathTo, walk } from '../../source/tree';
import { memoise } from '../../project/memoise';
import { parsedFile } from '../../source/parsed-files';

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

/** The trees of the files that NestJS reads at run time, and what the names in them mean. */
export class Sources {
  private readonly names = memoise((module: Module) => new Map(module.facts.topLevelNames));
  private readonly parents = memoise((module: Module) => {
    const parents = new Map<t.Node, t.Node | undefined>();
    walk(this.of(module).program, (node, parent) => void parents.set(node, parent));
    return parents;
  });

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

  /** `Module` for whatever stands for the export of that name from one of Nest's own packages, or a call of it. */
  nestName({ module, node }: Placed): string | undefined {
    const named = node.type === 'Decorator' ? node.expression : node;
    const referent = this.referentAt({ module, node: named.type === 'CallExpression' ? named.callee : named });
    return referent?.kind === 'external' && referent.source.startsWith('@nestjs/')
      ? referent.path.join('.')
      : undefined;
  }

  classNode(node: ClassNode): t.Class | undefined {
    const path = pathTo(this.of(node.module).program, node.facts.end - 1);
    return path.findLast((it) => it.type === 'ClassDeclaration' || it.type === 'ClassExpression');
  }

  /** The top-level declaration behind a name, through imports and barrels. */
  declarationOf({ module, node }: Placed): { module: Module; binding: DeclaredBinding } | undefined {
    const [object, member] = partsOfName(node) ?? [node];
    const binding = object.type === 'Identifier' ? this.of(module).bindings.get(object.name) : undefined;
    if (binding?.kind !== 'import') return binding && !member ? { module, binding } : undefined;
    const target = this.imported(module, binding.specifier);
    const name = binding.exported === '*' ? member : member ? undefined : binding.exported;
    return target && name !== undefined ? this.exportOf(target, name) : undefined;
  }

  imported(from: Module, specifier: string): Module | undefined {
    return this.graph.modules.get(fileImportedBy(this.graph.project, from.path, { specifier, via: 'import' }) ?? '');
  }

  exportOf(module: Module, name: string, seen = new Set<Module>()): ReturnType<Sources['declarationOf']> {
    if (seen.has(module)) return undefined;
    seen.add(module);
    const source = this.of(module);
    const local = [source.bindings.get(name), ...source.bindings.values()].find(
      (it) => it && exportedName(source, it.name) === name,
    );
    if (local) return this.declarationOf({ module, node: local.identifier });
    for (const statement of source.program.body) {
      const isAll = statement.type === 'ExportAllDeclaration';
      if (!isAll && (statement.type !== 'ExportNamedDeclaration' || !statement.source)) continue;
      const item = isAll ? undefined : statement.specifiers.find((it) => keyName(it.exported) === name);
      const inner = isAll ? name : item?.type === 'ExportSpecifier' && item.local.name;
      const target = inner && this.imported(module, statement.source!.value);
      const found = target && this.exportOf(target, inner, seen);
      if (found) return found;
    }
    return undefined;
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
    return init ? { module: declared!.module, node: unwrapped(init) } : { module: placed.module, node };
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
  return node.type === 'MemberExpression' ? [node.object, memberName(node) ?? '[computed]'] : undefined;
}
