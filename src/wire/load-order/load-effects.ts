import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { valueAt } from '../../facts/values';
import { Effect } from '../../graph/effects/effect';
import { knowledgeOf } from '../../graph/effects/known-packages';
import type { Graph } from '../../graph/graph';
import type { Module, Referent } from '../../graph/types';

/** What top-level code does that other code could notice. */
export type LoadEffect =
  /** It may run at another time, or for the first time, as long as it sees the same writes. */
  | 'reads'
  /** It prints, or sets up a package. It must keep its turn among the others that do, but no read can tell. */
  | 'acts'
  /** It may change what other code reads, or throw before that code runs. */
  | 'writes';

const LONGEST_CHAIN = 64;

export function loadEffectOf(graph: Graph, module: Module): LoadEffect | undefined {
  const steps = (module.facts.functions[0]?.steps ?? []).filter((step) => !describesOwnObject(module, step));
  const others = steps.filter((step) => !continuesBuilder(graph, module, step) && !makesPattern(module, step));
  const flags = graph.effects.ofSteps(module, others, true) | (others.length < steps.length ? Effect.reads : 0);
  if (flags & (Effect.writes | Effect.throws)) return 'writes';
  if (flags & Effect.io || steps.some((step) => readsConfigured(graph, module, step))) return 'acts';
  return flags & Effect.reads ? 'reads' : undefined;
}

/** `RegExp(…)` throws only for a pattern that is wrong, which guards no other module. */
function makesPattern({ facts }: Module, step: Step): boolean {
  const value = valueAt(facts.values, valueOfStep(step));
  return kindOfStep(step) !== StepKind.write && value.kind === 'global' && value.name === 'RegExp';
}

/** `mongoose.models.User` is there only once another module has called `mongoose.model`. */
function readsConfigured({ resolver }: Graph, module: Module, step: Step): boolean {
  const id = valueOfStep(step);
  if (kindOfStep(step) !== StepKind.read || valueAt(module.facts.values, id).kind !== 'member') return false;
  return resolver
    .resolve(module, id)
    .some((it) => it.kind === 'external' && knowledgeOf(it.source).configured?.test(it.path.join('.')));
}

/** Only an object that this module got from the package counts: other modules may add routes to a shared one. */
function describesOwnObject(module: Module, step: Step): boolean {
  if (kindOfStep(step) === StepKind.write) return false;
  const { values } = module.facts;
  const members: string[] = [];
  let value = valueAt(values, valueOfStep(step));
  for (let depth = 0; depth < LONGEST_CHAIN; depth++) {
    const next = value.kind === 'variable' && value.holds.length === 1 ? value.holds[0] : 'of' in value && value.of;
    if (typeof next !== 'number') break;
    if (value.kind !== 'variable') members.unshift(value.kind === 'member' ? (value.name ?? '[]') : '()');
    value = valueAt(values, next);
  }
  if (value.kind === 'import' && value.name !== '*') members.unshift(value.name);
  const resolution = 'source' in value ? module.resolutions[value.source] : undefined;
  return resolution?.kind === 'package' && knowledgeOf(resolution.name).describes?.test(members.join('.')) === true;
}

/** The graph cuts a chain such as `User.pick(…).extend(…).partial().strict()` short, so its names are read here. */
function continuesBuilder({ resolver }: Graph, module: Module, step: Step): boolean {
  if (kindOfStep(step) !== StepKind.call) return false;
  const { values } = module.facts;
  const members: string[] = [];
  let root = valueOfStep(step);
  for (let value = valueAt(values, root); 'of' in value; value = valueAt(values, root)) {
    members.unshift(value.kind === 'member' ? (value.name ?? '[]') : '()');
    root = value.of;
  }
  // `const User = z.object(…)` often has a `type User` beside it.
  const origins = resolver.resolve(module, root).filter(({ kind }) => kind !== 'type');
  const builds = (origin: Referent): boolean => {
    if (origin.kind !== 'external' || origin.origin !== 'package') return false;
    const path = [...origin.path, ...members].filter((name, at) => at > 0 || name !== 'default');
    return knowledgeOf(origin.source).builds?.test(path.join('.')) === true;
  };
  return members.length > 0 && origins.length > 0 && origins.every(builds);
}
