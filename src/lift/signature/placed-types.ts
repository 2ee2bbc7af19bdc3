import { STANDARD_GLOBALS, STANDARD_TYPES } from '../../ecosystem/platform-globals';
import type { TypeText } from '../../facts/class-types';
import { PLACE_BOUND } from '../../facts/type-text';
import { FRESH, valueAt, type ValueId } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { originOf } from '../../graph/module-scope/origins';
import { topLevelValue } from '../../graph/modules';
import type { Module } from '../../graph/types';
import { specifierForTypes } from '../../source/imports/aliases';
import { rebase } from '../../source/imports/specifiers';
import type { NeededName, PlacedType, Renaming } from '../types';

export interface TypeImport {
  name: string;
  /** `default` for a default import. */
  imported: string;
  specifier: string;
}

export const placed = ({ text, names }: TypeText, module: Module): PlacedType => ({
  text,
  needs: names.map((name) => ({ name, module })),
});

/** `Client` or `pay.Client` as a type, which needs only its first name. */
export const placedPath = (path: string, module: Module): PlacedType =>
  placed({ text: path, names: path.split('.', 1) }, module);

export const isDottedName = (text: string): boolean => /^[\w$]+(\.[\w$]+)*$/.test(text);

/** `typeof defaultDb`, for the `db` that gives up its name to a parameter. */
export const typeOfRenamed = ({ from, to }: Renaming, module: Module): PlacedType => ({
  text: `typeof ${to}`,
  needs: [{ name: to, module, formerName: from }],
});

/** A template of types: composed`${a} | ${b}`. */
export function composed(texts: TemplateStringsArray, ...parts: (PlacedType | string | number)[]): PlacedType {
  return {
    text: String.raw({ raw: texts }, ...parts.map((it) => (typeof it === 'object' ? it.text : it))),
    needs: parts.flatMap((it) => (typeof it === 'object' ? it.needs : [])),
  };
}

/** A name in a type that is neither a member, a key nor a parameter. */
const REFERENCE = /(?<![\w$.'"])[\w$]+(?![\w$'"]|\??:)/g;

export const renamed = (text: string, names: ReadonlyMap<string, string>): string =>
  text.replace(REFERENCE, (word) => names.get(word) ?? word);

/** The type with these type parameters replaced; undefined if one that it uses has no argument. */
export function substituted(
  type: PlacedType | undefined,
  declared: readonly string[],
  given: readonly PlacedType[],
): PlacedType | undefined {
  const used = declared.filter((name) => type?.needs.some((it) => it.name === name));
  if (!type || used.length === 0) return type;
  const replacements = new Map(used.map((name) => [name, given[declared.indexOf(name)]]));
  if ([...replacements.values()].includes(undefined)) return undefined;
  const text = type.text.replace(REFERENCE, (word, at: number) => {
    const replacement = replacements.get(word)?.text ?? word;
    const staysWhole =
      !/[|&]|=>/.test(replacement) ||
      (/(^|<|, )$/.test(type.text.slice(0, at)) && /^($|>|,)/.test(type.text.slice(at + word.length)));
    return staysWhole ? replacement : `(${replacement})`;
  });
  const needs = [...replacements.values()].flatMap((it) => it?.needs ?? []);
  return { text, needs: [...type.needs.filter((it) => !used.includes(it.name)), ...needs] };
}

/** How `into` names a package, or a file of declarations, that `home` imports. */
function unanalysedSpecifier(home: Module, source: number, into: Module): string | undefined {
  const specifier = home.facts.imports[source]?.specifier;
  if (specifier === undefined || home.settings.packageDirectory !== into.settings.packageDirectory) return undefined;
  return rebase(specifier, home.path, into.path);
}

function importsSame(home: Module, there: ValueId, into: Module, here: ValueId): boolean {
  const [theirs, ours] = [valueAt(home.facts.values, there), valueAt(into.facts.values, here)];
  if (theirs.kind !== 'import' || ours.kind !== 'import' || theirs.name !== ours.name) return false;
  return unanalysedSpecifier(home, theirs.source, into) === into.facts.imports[ours.source]?.specifier;
}

function importOf(graph: Graph, name: string, home: Module, id: ValueId, into: Module): TypeImport | undefined {
  const value = valueAt(home.facts.values, id);
  if (value.kind !== 'import') {
    const imported = home.facts.exports.find(([, exported]) => exported === id)?.[0];
    const specifier = specifierForTypes(graph, into, home);
    return imported === undefined || specifier === undefined ? undefined : { name, imported, specifier };
  }
  const origin = graph.resolver.index.targetOf(home, value.source);
  const specifier = origin ? specifierForTypes(graph, into, origin) : unanalysedSpecifier(home, value.source, into);
  return specifier === undefined || value.name === '*' || origin === into
    ? undefined
    : { name, imported: value.name, specifier };
}

/** Compares the declarations behind the two names. Their values would mislead, as all enums hold primitives alike. */
function meansSame({ resolver }: Graph, home: Module, there: ValueId, into: Module, here: ValueId): boolean {
  const [theirs, ours] = [
    originOf(resolver, { module: home, id: there }),
    originOf(resolver, { module: into, id: here }),
  ];
  if (theirs.module === ours.module && theirs.id === ours.id) return theirs.id > FRESH;
  const areImports = [theirs, ours].every(({ module, id }) => valueAt(module.facts.values, id).kind === 'import');
  const [meant] = resolver.resolve(home, there);
  const isOneThing = meant?.kind === 'class' || (areImports && meant?.kind === 'external');
  return (isOneThing && meant === resolver.resolve(into, here)[0]) || importsSame(home, there, into, here);
}

/** How `into` gets a name that means what it does in `home`: null if it has it, undefined if it cannot. */
function importForName(graph: Graph, need: NeededName, into: Module): TypeImport | null | undefined {
  const { name, module: home, exportedBy, formerName } = need;
  if (name === 'any' || name === PLACE_BOUND) return undefined;
  const canImport = into.facts.types === 'typescript' && into.facts.format === 'esm';
  if (exportedBy !== undefined) {
    const isWithinReach = canImport && home.settings.packageDirectory === into.settings.packageDirectory;
    return isWithinReach ? { name, imported: name, specifier: exportedBy } : undefined;
  }
  if (home === into) return null;
  if (need.isNew) {
    const specifier = canImport ? specifierForTypes(graph, into, home) : undefined;
    return specifier === undefined ? undefined : { name, imported: name, specifier };
  }
  if (formerName !== undefined) {
    // A file that has the name too may be about to give it up.
    const former = topLevelValue(into, formerName) === undefined ? topLevelValue(home, formerName) : undefined;
    return canImport && former !== undefined ? importOf(graph, name, home, former, into) : undefined;
  }
  if (name === 'import') return undefined;
  const [there, here] = [topLevelValue(home, name), topLevelValue(into, name)];
  // What a script declares is global.
  const areScripts = [home, into].every(({ facts }) => facts.format === 'script' && facts.types === 'typescript');
  if (areScripts && home.settings.tsconfig === into.settings.tsconfig) return null;
  if (there === undefined) {
    // In JavaScript it could come from a `@typedef`, which facts do not record.
    const isGlobal = home.facts.types === 'typescript' || STANDARD_GLOBALS.has(name) || STANDARD_TYPES.test(name);
    return here === undefined && isGlobal ? null : undefined;
  }
  if (here !== undefined && meansSame(graph, home, there, into, here)) return null;
  return canImport ? importOf(graph, name, home, there, into) : undefined;
}

/** The imports that a file needs in order to write the type; undefined if none would do. */
export function importsFor(graph: Graph, type: PlacedType, into: Module): TypeImport[] | undefined {
  const byName = new Map<string, TypeImport | null>();
  for (const need of type.needs) {
    const { name } = need;
    const needed = importForName(graph, need, into);
    // An alias would replace the name in both of its meanings.
    const isAmbiguous = byName.has(name) && byName.get(name)?.specifier !== needed?.specifier;
    if (needed === undefined || isAmbiguous) return undefined;
    byName.set(name, needed);
  }
  return [...byName.values()].filter((it) => it !== null);
}

export const writable = (graph: Graph, type: PlacedType | undefined, into: Module): PlacedType | undefined =>
  type && importsFor(graph, type, into) ? type : undefined;
