// For a library without a global container, a registration goes beside the class's own, in every container that has it.
import { startOf } from '../../project/syntax';
import { append, type Group } from '../../project/helpers/collections';
import type { ClassNode } from '../../graph/types';
import { insertionAfter } from '../../source/lines';
import { indentationAt } from '../../source/tree';
import { codeFingerprint, globalName, type Code } from '../../wire/code/code';
import { toCode } from '../../wire/code/to-code';
import type { Placed, Sources } from '../reading/sources';
import { obstacleAtRegistration } from './consumers';
import type { Consumer } from './injector';
import type { LiftedClass, LiftedDependency } from './lifted-class';
import { loads } from './loads';
import type { CodeMover } from './moved-code';
import { InjectionRefusal } from './refusals';
import type { Workbench } from './workbench';

/** A node beside which a registration can be written. */
export interface RegistrationPlace extends Placed {
  /** The code for the container there, or for the function that binds in it. */
  receiver: string;
  /** Equal for places that run together and fill the same container. */
  group: string;
}

export interface PlacedConsumer<Place extends RegistrationPlace = RegistrationPlace> extends Consumer {
  places: Place[];
}

/** The statement that holds the node, if that is one of a block and so can have another after it. */
export function registrationPlaceAt(sources: Sources, at: Placed, receiver: string): RegistrationPlace | undefined {
  const { module } = at;
  const above = [at.node, ...sources.ancestorsOf(at)];
  const depth = above.findIndex((it) => /Statement$|^VariableDeclaration$|Function/.test(it.type));
  const isExported = above[depth + 1]?.type === 'ExportNamedDeclaration';
  const [node, block] = above.slice(isExported ? depth + 1 : depth);
  const isPlain = node && /^(ExpressionStatement|VariableDeclaration|ExportNamedDeclaration)$/.test(node.type);
  if (!isPlain || (block?.type !== 'Program' && block?.type !== 'BlockStatement')) return undefined;
  return { module, node, receiver, group: `${module.path} ${block.type} ${startOf(block)} ${receiver}` };
}

/** The statement that puts a new container in a variable or a field, which is then the receiver. */
export function placeOfCreation(sources: Sources, creation: Placed): RegistrationPlace | undefined {
  const [holder, around] = sources.ancestorsOf(creation).filter(({ type }) => !/^TS\w+Expression$/.test(type));
  const isAssigned = holder?.type === 'AssignmentExpression' && around?.type === 'ExpressionStatement';
  const target = isAssigned ? holder.left : holder?.type === 'VariableDeclarator' ? holder.id : undefined;
  if (target?.type !== 'Identifier' && target?.type !== 'MemberExpression') return undefined;
  const receiver =
    target.type === 'Identifier' ? target.name : sources.textAt({ module: creation.module, node: target });
  return registrationPlaceAt(sources, creation, receiver);
}

/** Every container that could be asked for the class. Undefined if one of them has no place for a registration. */
export function placesOfCreations(
  sources: Sources,
  node: ClassNode,
  creations: readonly Placed[],
): RegistrationPlace[] | undefined {
  const relevant = creations.filter(
    ({ module }) => module.file.role !== 'test' || loads(sources.graph, module, node.module),
  );
  const places = relevant.flatMap((it) => placeOfCreation(sources, it) ?? []);
  return places.length === relevant.length && places.some(({ module }) => module.file.role !== 'test')
    ? places
    : undefined;
}

/** Why a registration cannot be written at one of these places. */
export function obstacleAtPlaces(
  sources: Sources,
  node: ClassNode,
  places: readonly Placed[],
  needy: ReadonlySet<ClassNode>,
): InjectionRefusal | undefined {
  const isInNeedyClass = ({ module, node: at }: Placed): boolean =>
    module.classes.some((it) => needy.has(it) && it.facts.start <= startOf(at) && startOf(at) < it.facts.end);
  const inClass = places.find(isInNeedyClass);
  if (inClass) return new InjectionRefusal('registered-in-class', sources.placeOf(inClass));
  return places.flatMap((it) => obstacleAtRegistration(sources, node, it) ?? [])[0];
}

export function obstacleToMoving(
  mover: CodeMover,
  item: LiftedDependency<PlacedConsumer>,
): InjectionRefusal | undefined {
  const blocked = item.owner.consumer.places.find(({ module }) => !mover.strategyFor(item, module));
  return blocked && new InjectionRefusal('cannot-move', blocked.module.path);
}

/** The earliest place of each group, so that a registration is there before anything asks for it. */
export function firstOfEachGroup<Place extends RegistrationPlace>(places: readonly Place[]): Place[] {
  const latestFirst = places.toSorted((a, b) => startOf(b.node) - startOf(a.node));
  return [...new Map(latestFirst.map((it) => [it.group, it])).values()];
}

/** Equal for two defaults that mean the same, also where one imports a class through a barrel. */
function recipeOf(sources: Sources, { owner, fallback }: LiftedDependency): string {
  const { module } = owner.node;
  const meaningOf = (name: string): string => {
    const binding = sources.of(module).bindings.get(name);
    const declared = binding && sources.declarationOf({ module, node: binding.identifier });
    const isOfPackage =
      binding?.kind === 'import' && sources.referentAt({ module, node: binding.identifier })?.kind === 'external';
    if (declared) return `${declared.module.path}#${declared.binding.name}`;
    if (isOfPackage) return `${binding.specifier}#${binding.exported}`;
    return owner.source.bindings.has(name) ? `${module.path}#${name}` : name;
  };
  return codeFingerprint(toCode(owner.source, fallback, { free: (name) => [globalName(meaningOf(name))] }));
}

/** The dependencies that one transient registration can serve: the same code, for the same containers. */
export function alikeDependencies<Own extends PlacedConsumer>(
  bench: Workbench,
  mover: CodeMover,
  classes: readonly LiftedClass<Own>[],
): Group<LiftedDependency<Own>>[] {
  const alike = new Map<unknown, Group<LiftedDependency<Own>>>();
  for (const { dependencies, consumer } of classes) {
    const { places } = consumer;
    const groups = [...new Set(places.map(({ group }) => group))].sort().join();
    const seen = new Set<string>();
    for (const item of dependencies) {
      const isCopied = places.every(({ module }) => mover.strategyFor(item, module) === 'copy');
      const key = isCopied ? groups + recipeOf(bench.sources, item) : undefined;
      // A class that has two alike may have to name them apart.
      append(alike, key === undefined || seen.has(key) ? item : key, item);
      seen.add(key ?? '');
    }
  }
  return [...alike.values()];
}

/** Writes a statement after the one at `place`. */
export function addStatement(bench: Workbench, place: Placed, code: Code): void {
  const file = bench.fileOf(place.module);
  const statement = bench.locate(place);
  const indentation = indentationAt(file.text, startOf(statement));
  const line = file.printer.print(code, indentation) + file.dialect.semicolon;
  file.add([insertionAfter(file.text, statement, [line], file.dialect.newline, indentation)]);
}
