import type { Span } from '../../facts/types';
import { loadingOf, type Load } from './loading';
import { emitsTypes, erasesImports } from '../../graph/runtime-imports';
import type { ImportBinding, SourceModule } from '../../source/source-module';
import { holdsOffset, isVariable, walk } from '../../source/tree';
import type { ImportRelease } from '../../source/imports/import-removal';
import { evaluatesCode } from '../../graph/callers/evaluated-code';
import { moduleAt } from '../../graph/modules';
import type { Graph } from '../../graph/graph';
import { endOf, startOf } from '../../project/syntax';
import { groupBy } from '../../project/helpers/collections';

/** What an edit takes out of a file and puts into it. */
export interface NameChanges {
  removed: Span[];
  /** Names that new text uses. */
  types: Set<string>;
  values: Set<string>;
}

export interface ImportChange extends ImportRelease {
  module: SourceModule;
  /** Set if the declaration would no longer load its module. */
  load: Load | undefined;
}

const TYPE_POSITION =
  /^TS(TypeAnnotation|TypeParameter\w+|InterfaceDeclaration|TypeAliasDeclaration|ExpressionWithTypeArguments|TypeReference|TypeQuery|DeclareMethod)$/;

/** A name that another of the same spelling hides counts as used, which at worst keeps an import. */
function usesOf(
  module: SourceModule,
  { removed, types, values }: NameChanges,
): Record<'lost' | 'types' | 'values', Set<string>> {
  const uses = { lost: new Set<string>(), types: new Set(types), values: new Set(values) };
  const declarations = new Set(module.imports.map(({ declaration }) => declaration));
  let typeEnd = -1;
  walk(module.program, (node, parent) => {
    if (declarations.has(node)) return false;
    if (TYPE_POSITION.test(node.type)) typeEnd = Math.max(typeEnd, endOf(node));
    const name = node.type === 'JSXIdentifier' || isVariable(node, parent) ? node.name : undefined;
    if (name === undefined || module.bindings.get(name)?.kind !== 'import') return true;
    if (removed.some(({ start, end }) => start <= startOf(node) && startOf(node) < end)) uses.lost.add(name);
    else (startOf(node) < typeEnd ? uses.types : uses.values).add(name);
    return true;
  });
  for (const { value } of module.typescript ? [] : module.comments) {
    for (const [type] of value.startsWith('*') ? value.matchAll(/\{.*\}/g) : []) {
      for (const [, query, name = '', more] of type.matchAll(/(typeof\s+)?(?<![\w$.'"/])([\w$]+)([.<])?/g)) {
        // A `@typedef` could not stand in for a namespace, a generic class or the class itself.
        (query || more ? uses.values : uses.types).add(name);
      }
    }
  }
  return uses;
}

export function importChanges(graph: Graph, module: SourceModule, changes: NameChanges): ImportChange[] {
  const linked = moduleAt(graph, module.path);
  // The text that `eval` runs may use any name.
  if (evaluatesCode(graph.project, linked)) return [];
  const uses = usesOf(module, changes);
  // A type in a decorated signature may be needed at run time.
  const typesAreValues = module.typescript && emitsTypes(linked);
  const isValue = ({ name }: ImportBinding): boolean =>
    uses.values.has(name) || (typesAreValues && uses.types.has(name));
  const byDeclaration = groupBy(module.imports, ({ declaration }) => declaration);
  return [...byDeclaration].flatMap(([declaration, bindings]): ImportChange[] => {
    const freed = bindings.filter((binding) => uses.lost.has(binding.name) && !isValue(binding));
    if (freed.length === 0) return [];
    const types = freed.filter(({ name }) => uses.types.has(name));
    const others = bindings.filter((binding) => !freed.includes(binding));
    const stillLoads = others.some((binding) => isValue(binding) || !(erasesImports(linked) || binding.typeOnly));
    const typed = [...others, ...types];
    // `import type` takes a default or a list of names, but not both.
    const cannotBeTyped =
      module.typescript &&
      !erasesImports(linked) &&
      typed.length > 1 &&
      typed.some(({ exported }) => exported === 'default');
    const loads = loadingOf(graph).loadsOf(module.path);
    const load = stillLoads || cannotBeTyped ? undefined : loads.find(({ start }) => holdsOffset(declaration, start));

    const unused = freed.filter((binding) => !types.includes(binding));
    return [{ module, bindings, unused, types, load, keepsLoad: false, isNeeded: stillLoads || cannotBeTyped }];
  });
}
