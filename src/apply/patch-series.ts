import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../project/user-error';
import { NO_CHANGE, type Change } from '../source/change';
import { renderDiff } from './diff/unified-diff';
import { stepBetween, type ChangeVariants } from './change-variants';
import type { TypeCheck } from './verify/type-check';
import { writing } from './write/disk';

export interface Patch {
  name: string;
  bytes: Buffer;
}

/** The codemod whose changes, class by class, lead up to the final one. */
export interface Steps {
  verb: string;
  variants: ChangeVariants;
}

/** Every step plans the whole project again, so it is their number that is bounded, not their size. */
const MOST_STEPS = 40;
const PATCH_NAME = /^\d{4}-.*\.patch$/;

/** Patches that add up to `final`. After each, the project is what a codemod gives for some set of classes. */
export async function patchSeries(
  final: Change,
  { verb, variants }: Steps,
  lastSubject: string | undefined,
  typeCheck: TypeCheck,
): Promise<Patch[]> {
  if (final.files.length === 0) return [];
  const patches: Patch[] = [];
  let reached = NO_CHANGE;
  const advance = (next: Change, subject = subjectOf(verb, reached, next)): void => {
    const files = stepBetween(reached, next);
    if (files.length > 0) patches.push(patchOf(patches.length + 1, subject, renderDiff(files)));
    reached = next;
  };
  // `only` plans again whenever it meets a new class. After this call it has met them all.
  const { classes } = await variants.only(final.classes);
  for (const end of batchEnds(classes.length)) {
    const step = await variants.only(classes.slice(0, end));
    // A step that cannot stand alone is not lost: the next one includes it.
    const fits = keepsNewFiles(reached, step) && keepsNewFiles(step, final);
    if (fits && (await typeCheck(step)).length === 0) advance(step);
  }
  advance(final, lastSubject);
  return patches;
}

function batchEnds(total: number): number[] {
  const count = Math.min(total, MOST_STEPS);
  return Array.from({ length: count }, (_, index) => Math.round(((index + 1) * total) / count));
}

/** No patch deletes a file. */
function keepsNewFiles(earlier: Change, later: Change): boolean {
  return earlier.files.every((file) => file.before || later.files.some(({ path }) => path === file.path));
}

function subjectOf(verb: string, earlier: Change, later: Change): string {
  const done = new Set(earlier.classes.map(({ id }) => id));
  const [first, ...others] = later.classes.filter(({ id }) => !done.has(id));
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return `${verb} ${first?.name ?? 'the rest'}${more}`.replace(/\p{Cc}/gu, ' ');
}

function patchOf(number: number, subject: string, diff: Buffer): Patch {
  const slug = subject.replace(/[^A-Za-z0-9]+/g, '-').slice(0, 60);
  return {
    name: `${String(number).padStart(4, '0')}-${slug}.patch`,
    bytes: Buffer.concat([Buffer.from(`${subject}\n\n`), diff]),
  };
}

/** Two series in one folder would be applied as one. */
export function assertNoSeriesIn(directory: string): void {
  const names = writing(directory, () => (fs.existsSync(directory) ? fs.readdirSync(directory) : []));
  const old = names.find((name) => PATCH_NAME.test(name));
  if (old)
    throw new UserError(`${directory} already holds patches, such as ${old}. Delete them or name another folder.`);
}

export function savePatches(directory: string, patches: Patch[]): void {
  if (patches.length === 0) return;
  assertNoSeriesIn(directory);
  writing(directory, () => {
    fs.mkdirSync(directory, { recursive: true });
    try {
      for (const { name, bytes } of patches) fs.writeFileSync(path.join(directory, name), bytes, { flag: 'wx' });
    } catch (error) {
      for (const { name } of patches) fs.rmSync(path.join(directory, name), { force: true });
      throw error;
    }
  });
}
