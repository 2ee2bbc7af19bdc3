import { lineOf } from '../project/syntax';
import { causeOf, remedyFor } from '../graph/callers/unseen-callers';
import { append } from '../project/helpers/collections';
import type { ClassRegistration } from './registrations/additions';
import type { ContainerPlan } from './container-plan';
import type { WiringContext } from './context';
import type { ImportChange } from './load-order/import-uses';
import type { Refusal, RefusalCode } from './refusals';
import type { Notes } from '../source/notes';
import { classesSharing, type ConstructorSlot, type ParsedConstructor } from './defaults/signature';
import { loadingOf } from './load-order/loading';

const placeOf = ({ signature, target, name }: ConstructorSlot): string =>
  `${signature.module.path}:${lineOf(target)}: ${signature.owner.name} keeps its default for \`${name}\``;

/** Warns where one program loads two containers that each hold the same singleton, and so gets two instances. */
export function noteSplitSingletons(
  context: WiringContext,
  containers: readonly { plan: ContainerPlan; entries: readonly ClassRegistration[] }[],
): void {
  const { project } = context.graph;
  const loading = loadingOf(context.graph);
  const holders = new Map<string, ContainerPlan[]>();
  for (const { plan, entries } of containers) {
    const shared = entries.filter(({ registration: { id }, target }) => context.lifetimeOf(id, target) === 'singleton');
    for (const { registration } of shared) append(holders, registration.id, plan);
  }
  for (const [id, plans] of holders) {
    for (const entry of plans.length > 1 ? project.entryPoints : []) {
      const program = loading.reachedFrom([entry]);
      const loaded = plans.filter(
        ({ path, sites }) => program.has(path) || sites.some(({ module }) => program.has(module.path)),
      );
      if (loaded.length > 1)
        context.notes.add(
          `"${id}" is a singleton in each of ${loaded.map(({ path }) => path).join(' and ')}, so ${entry} gets ${loaded.length} instances.`,
        );
    }
  }
}

/** For each import or file that keeps defaults only because it cannot be seen into, says so and how to clear the doubt. */
function noteDoubts(notes: Notes<RefusalCode>, keeping: Iterable<ParsedConstructor>): void {
  const namesByDoubt = new Map<string, string[]>();
  for (const signature of keeping) {
    const unseen = [...classesSharing(signature)].flatMap((node) => node.unseenCallers);
    // Clearing a doubt is of no use to a class that is public, say, as well.
    if (unseen.some((it) => !remedyFor(it) && it.kind !== 'uncertain-call')) continue;
    const [doubt] = unseen;
    if (doubt) append(namesByDoubt, `${causeOf(doubt)}. ${remedyFor(doubt) ?? ''}`.trim(), signature.owner.name);
  }
  for (const [doubt, [name, ...others]] of namesByDoubt) {
    const likewise = others.length > 0 ? ` The same holds for ${others.join(', ')}.` : '';
    notes.add(`${name} keeps its defaults, because ${doubt}${likewise}`);
  }
}

/** Says what was left undone, and why. */
export function summaryNotes(
  { notes, options, graph }: WiringContext,
  plans: readonly ContainerPlan[],
  imports: readonly ImportChange[],
  defaults: { dropped: ReadonlySet<ConstructorSlot>; reasons: ReadonlyMap<ConstructorSlot, Refusal> },
): void {
  const expectsContainer = !options.require && !options.hasContainer && options.leftOut.size === 0;
  if (expectsContainer && plans.length === 0 && notes.size === 0) {
    notes.add(
      graph.project.entryPoints.length === 0
        ? 'No container was written, because no entry point was found. Name one with --entry.'
        : 'No container was written, because no start-up code builds a class that has dependencies.',
    );
  }
  for (const plan of plans) {
    const built = new Set(plan.needed().map(({ signature }) => signature));
    for (const [slot, reason] of plan.refusals) if (built.has(slot.signature)) notes.refuse(placeOf(slot), reason);
  }
  const kept = [...defaults.reasons].filter(([slot]) => slot.fallback && !defaults.dropped.has(slot));
  if (options.require) for (const [slot, reason] of kept) notes.refuse(placeOf(slot), reason);
  noteDoubts(notes, new Set(kept.map(([{ signature }]) => signature)));
  const relying = new Set(kept.filter(([, reason]) => reason.code === 'relied-on').map(([{ signature }]) => signature));
  if (!options.require && relying.size > 0) {
    const subject = relying.size === 1 ? '1 class keeps its defaults' : `${relying.size} classes keep their defaults`;
    notes.add(`${subject} for callers outside the container. \`unnew wire --require\` updates those callers too.`);
  }
  const bare = imports.filter(({ keepsLoad }) => keepsLoad).length;
  if (bare > 0)
    notes.add(
      `${bare === 1 ? '1 import stays without its' : `${bare} imports stay without their`} names, so that modules load in the same order.`,
    );
}
