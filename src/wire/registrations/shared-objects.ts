// A default that is a shared object, as in `constructor(db = defaultDb)`, is registered as that same object.
import { startOf } from '../../project/syntax';
import type { OuterUse } from '../../facts/class-types';
import { obtain, reachable } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import { locatorsOf } from '../../graph/locators/locators';
import { importBehind } from '../../graph/module-scope/bindings';
import { moduleScopeOf } from '../../graph/module-scope/module-scope';
import { identityOf } from '../../graph/module-scope/origins';
import { sharedValuesAmong } from '../../graph/module-scope/shared-values';
import type { ClassNode, Module } from '../../graph/types';
import { isSharedDefault } from '../../lift/classify/shared-defaults';
import { classTypeOf } from '../../lift/signature/shared-types';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { camelCase, withoutPrivacyMarks, wordsOf } from '../../source/names';
import { textOf } from '../../source/source-module';
import { mapParts, serviceOf, type Code } from '../code/code';
import type { ConstructorSlot } from '../defaults/signature';
import { loadingOf } from '../load-order/loading';
import { Unportable } from '../refusals';
import type { DraftRegistration } from './draft';
import type { RegistrationDrafter } from './drafter';

/** Its constructor builds something or reads a setting by default, which a container would supply. */
const needsContainer = (node: ClassNode): boolean =>
  lineageOf(node).some(({ facts }) => [...facts.sites, ...facts.lookups].some(({ use }) => use.kind === 'default'));

/** These files, and all that load them. */
const importersAbove = (graph: Graph, files: readonly string[]): Set<string> =>
  reachable(files, (path) => loadingOf(graph).importersOf(path));

/** The files that load one which may come to import a container. The container must import none of them. */
const leadingToContainer = memoiseWeakly((graph: Graph): ReadonlySet<string> => {
  // After an earlier run the defaults are gone, so a file that uses the container is known only by its import.
  const asksAlready = (module: Module): boolean =>
    module.facts.topLevelNames.some(
      ([, id]) => importBehind(module, id) !== undefined && locatorsOf(graph).containerIn(module, id) !== undefined,
    );
  const mayAsk = (module: Module): boolean =>
    graph.project.entryPoints.includes(module.path) ||
    asksAlready(module) ||
    module.facts.invocations.some(
      ({ kind, callee, owner }) =>
        kind === 'new' &&
        (module.classes[owner ?? -1]?.facts.form ?? 'plain-function') === 'plain-function' &&
        graph.resolver.resolve(module, callee).some((it) => it.kind === 'class' && needsContainer(it)),
    );
  const asking = [...graph.modules.values()].filter((it) => it.file.role !== 'test' && mayAsk(it));
  return importersAbove(
    graph,
    asking.map(({ path }) => path),
  );
});

/** The file that the container would import it from; undefined for a package. */
function homeOf({ resolver }: Graph, module: Module, { value }: OuterUse): Module | undefined {
  const source = importBehind(module, value);
  return source === undefined ? module : resolver.index.targetOf(module, source);
}

/** The parameter's default, if it is a shared object that a container can import. */
export const sharedUseOf = memoiseWeakly(
  ({ fallback, name = '', signature }: ConstructorSlot): OuterUse | undefined => {
    const { graph, owner } = signature;
    const use = fallback?.type === 'Identifier' && owner.facts.outerUses.find((it) => it.start === startOf(fallback));
    if (!use || !isSharedDefault(graph, owner, use, name)) return undefined;
    const { bindings } = moduleScopeOf(graph);
    const isFixed =
      !bindings.whyUnsettled(owner, use.value) && bindings.isSameForEveryImporter(owner.module, use.value);
    const double = graph.doubles.mayReplace(owner.module, use.value);
    const home = homeOf(graph, owner.module, use);
    const wouldCloseCycle = home !== undefined && leadingToContainer(graph).has(home.path);
    return isFixed && !wouldCloseCycle && (!double || double.kind === 'mock') ? use : undefined;
  },
);

/** A class may say just `model` or `service`. The container has many, so it says which: `userModel`, `mailService`. */
function registeredName(parameter: string, object: string, isModel: boolean): string {
  const own = camelCase(object.replace(/^default(?=\p{Lu})/u, ''));
  if (isModel) return /model$/i.test(own) ? own : `${own}Model`;
  return wordsOf(own).at(-1)?.toLowerCase() === parameter ? own : parameter;
}

function draftOf(drafter: RegistrationDrafter, slot: ConstructorSlot, use: OuterUse): DraftRegistration {
  const { graph, copier } = drafter;
  const { owner, module } = slot.signature;
  const home = homeOf(graph, owner.module, use);
  if (home && importersAbove(graph, [copier.destination.path]).has(home.path))
    throw new Unportable('import-cycle', `${home.path} loads the container`);
  const [shared] = sharedValuesAmong(graph.resolver, graph.resolver.resolve(owner.module, use.value));
  if (drafter.awaitsServices && shared && shared.sort !== 'model' && shared.sort !== 'class') {
    if (shared.sort === 'made' || drafter.looksLikePromise(shared.target, use.name)) throw new Unportable('thenable');
  }
  const base = withoutPrivacyMarks(slot.name ?? use.name);
  // The container needs no `default` before the name.
  const local = use.name.toLowerCase() === `default${base.toLowerCase()}` ? base : use.name;
  const value = mapParts(copier.name(use.name, slot.signature, false), (part) =>
    part.kind === 'import' && !part.reference.needsExport
      ? [{ ...part, reference: { ...part.reference, local } }]
      : undefined,
  );
  const className = classTypeOf(graph, owner, use, shared?.target)?.text;
  const isOfClass = slot.annotation !== undefined && textOf(module, slot.annotation) === className;
  const type = (slot.annotation && isOfClass && copier.type(slot.annotation, slot.signature)) || ['typeof ', ...value];
  const name = registeredName(base, use.name, shared?.sort === 'model');
  return drafter.add({ base: name, owner: owner.name }, { value, type, isSharedObject: true });
}

const draftsOf = memoiseWeakly((_drafter: RegistrationDrafter) => new Map<string, DraftRegistration>());

/** One registration serves all who use the object, through whichever barrel and under whichever name. */
export function sharedObjectAsCode(drafter: RegistrationDrafter, slot: ConstructorSlot, use: OuterUse): Code {
  const identity = identityOf(drafter.graph.resolver, { module: slot.signature.owner.module, id: use.value });
  return serviceOf(obtain(draftsOf(drafter), identity, () => draftOf(drafter, slot, use)));
}
