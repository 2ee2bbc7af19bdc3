// The one sentence that says why a class is in the ranking, and what the codemods would leave.
import { kindsOf, routesAt } from './io';
import type { Coupling, DeclaredClass, IoRoute } from './types';
import { IO_NOUNS } from '../ecosystem/io';
import { plural } from './wording';
import { listOf } from '../project/helpers/listed';

type Measured = DeclaredClass & Coupling;

const MOST_NAMED = 3;

export function nameOfRoute({ name, how }: IoRoute): string {
  return how === 'new' ? `new ${name}` : name;
}

export function fateOfRoute({ inheritedFrom, liftedBy, reason, module }: IoRoute): string {
  const stays = reason ? `stays (${reason})` : module ? `stays; try \`--import ${module}\`` : 'stays';
  const fate = liftedBy ? `\`${liftedBy}\` lifts it` : stays;
  return inheritedFrom ? `in ${inheritedFrom}; ${fate}` : fate;
}

function someOf(routes: readonly IoRoute[]): string {
  const names = routes.map((route) => `\`${nameOfRoute(route)}\``);
  const others = names.length > MOST_NAMED + 1 ? names.splice(MOST_NAMED) : [];
  return listOf(others.length > 0 ? [...names, `${others.length} more`] : names);
}

function whatStays(entry: Measured): string {
  const [after, afterAll] = [routesAt(entry, 'after'), routesAt(entry, 'afterAll')];
  const leaves = (left: IoRoute[]): string => (left.length === 0 ? 'leaves no I/O' : `leaves ${someOf(left)}`);
  if (afterAll.length === entry.io.length) {
    const areModules = afterAll.every(({ module, reason }) => module !== null && reason === null);
    return `that stays even after \`migrate --all\`${areModules ? ', so name the module with `--import`' : ''}`;
  }
  if (after.length === entry.io.length) return `\`migrate\` changes none of that, but \`--all\` ${leaves(afterAll)}`;
  if (after.length === afterAll.length) return `\`migrate\` ${leaves(after)}`;
  const withAll =
    afterAll.length === 0 ? 'none' : afterAll.length > 2 ? `${afterAll.length} of those` : `only ${someOf(afterAll)}`;
  return `\`migrate\` ${leaves(after)}, and \`--all\` leaves ${withAll}`;
}

function withoutIo({ before, after }: Measured, problems: number): string {
  if (before.hardWired === 0)
    return `Has ${plural(problems, 'finding')} and no known I/O; \`migrate\` has nothing to lift`;
  const left = after.hardWired === 0 ? 'none' : String(after.hardWired);
  return `Hard-wires ${plural(before.hardWired, 'class')} but has no known I/O; \`migrate\` leaves ${left} hard-wired`;
}

/** `problems` counts its findings, as the score does. */
export function whyRanked(entry: Measured, problems: number): string {
  if (entry.io.length === 0) return `${withoutIo(entry, problems)}.`;
  const reached = listOf(kindsOf(entry.io).map((kind) => IO_NOUNS[kind]));
  return `Reaches ${reached} through ${someOf(entry.io)}; ${whatStays(entry)}.`;
}
