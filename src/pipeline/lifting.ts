import type { Graph } from '../graph/graph';
import { KINDS } from '../lift/kinds/all-kinds';
import { notesOnBlocked, notesOnEager } from '../lift/notes';
import { planLift } from '../lift/plan-lift';
import { rewriteLift } from '../lift/rewrite/rewrite-lift';
import { convertStatics, staticClassesOf } from '../lift/statics/convert-statics';
import { notesOnIdle } from '../lift/statics/idle-classes';
import type { LiftOptions, LiftPlan, SitePlan } from '../lift/types';
import { plural } from '../report/wording';
import type { Change } from '../source/change';
import type { Analysis } from './analyse';
import { after, inSequence } from './sequence';
import { kindOptionsOf, type KindOptions } from '../lift/kinds/optional-kinds';

/** What to lift besides `new`. */
export interface LiftChoices extends KindOptions {
  /** When lifting: also service-locator look-ups and `getInstance()` calls. */
  locators?: boolean;
  /** When lifting: also reads of `process.env`. */
  env?: boolean;
  /** When lifting: also the shared instances, ORM models and static services that a class takes from module scope. */
  imports?: boolean;
  /** When lifting: also these modules, each a package or a file from the project's root. */
  import?: readonly string[];
  /** When lifting: first gives a class of only static members one shared instance, if it has dependencies. */
  statics?: boolean;
  /** The same as `locators`, `env`, `imports` and `statics` together. */
  all?: boolean;
  /** When lifting: builds once-only dependencies before the constructor's body, even where that could be noticed. */
  eager?: boolean;
}

/** `isInjected`: the classes that a container library builds are lifted next, by wiring. */
type Options = LiftOptions & LiftChoices & { isInjected?: boolean };

/** @internal */
export function choicesOf(given: LiftChoices): LiftChoices {
  const { all, statics = all, eager } = given;
  return { ...kindOptionsOf(given, all), statics, eager, import: given.import };
}

function liftInstances(graph: Graph, plan: LiftPlan, options: Options): Change {
  const lifted = rewriteLift(graph, plan);
  const notes = [...lifted.notes, ...notesOnEager(plan), ...notesOnBlocked(plan, options.isInjected === true)];
  const asked = KINDS.filter(({ askedBy }) => !askedBy || options[askedBy]);
  return asked.reduce<Change>((change, kind) => kind.completeChange?.(graph, plan, change) ?? change, {
    ...lifted,
    notes,
  });
}

/** @internal */
export function liftChange(analysis: Analysis, options: Options): Change {
  const { graph } = analysis;
  const notes: string[] = [];
  for (let classes = options.statics ? staticClassesOf(graph, options) : []; ;) {
    const converted = convertStatics(graph, classes);
    const edited = after(analysis, converted).graph;
    const plan = planLift(edited, options);
    const lifted = liftInstances(edited, plan, options);
    notes.push(...converted.notes);
    // A class is converted for the sake of its dependencies, so it stays static if none of them could be lifted.
    const gaining = new Set(lifted.classes.map(({ id }) => id));
    const idle = converted.classes.filter(({ id }) => !gaining.has(id));
    if (idle.length === 0) return inSequence({ ...converted, notes }, lifted);
    notes.push(...notesOnIdle(idle, edited, plan));
    const kept = new Set(converted.classes.filter(({ id }) => gaining.has(id)).map(({ id }) => id));
    classes = classes.filter(({ id }) => kept.has(id));
  }
}

/** @internal A sentence on what the flags that were not given would lift. */
export function notesOnFlags(graph: Graph, options: Options): string[] {
  const everything = { ...options, ...choicesOf({ all: true, import: options.import }) };
  const unasked = KINDS.filter(({ askedBy }) => askedBy && !options[askedBy]);
  const wouldMove = ({ owner, verdict, reason }: SitePlan): boolean =>
    (options.only?.has(owner.id) ?? true) &&
    (verdict === 'inject' || verdict === 'factory' || (options.isInjected === true && reason === 'decorated-class'));
  const sites = unasked.length > 0 ? planLift(graph, everything).requested.filter(wouldMove) : [];
  const offers = unasked.flatMap((kind) => {
    const own = sites.filter((it) => it.kind === kind && !it.shared?.isNamed);
    const count = new Set(own.map(({ owner, targetName }) => `${owner.id} ${targetName}`)).size;
    return count > 0 ? `--${kind.askedBy} would lift ${plural(count, 'more dependency')}` : [];
  });
  const statics = options.statics ? 0 : convertStatics(graph, staticClassesOf(graph, everything)).classes.length;
  if (statics > 0) offers.push(`--statics would open ${plural(statics, 'static class')}`);
  if (offers.length === 0) return [];
  return [`${offers.join('; ')}${offers.length > 1 ? '. --all does all that' : ''}.`];
}
