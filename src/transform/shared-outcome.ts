import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { sha256 } from '../apply/write/disk';
import { prepareCacheFolder } from '../pipeline/cache-folder';
import { textOnDisk } from '../project/disk';
import { encodeSource } from '../project/encoding';
import { unlessThrown } from '../project/helpers/unless-thrown';
import type { Project, SourceFile } from '../project/types';
import { VERSION } from '../project/version';

/** What a transform does to each file of a project. */
export type Outcome = Record<string, { after?: string; notes: string[] }>;

interface Shared {
  /** For each file, a digest of its bytes before the run and, if it changes, after. */
  states: Record<string, string[]>;
  outcome: Outcome;
}

const POLL_MILLISECONDS = 50;

/**
 * jscodeshift's workers rewrite files while others have yet to read them, so a late worker would analyse a half-changed
 * project. The first to plan therefore publishes its outcome before it changes anything. `project` must have been read
 * before this call: if nothing is published even now, nothing had been changed then.
 */
export async function shareOutcome(project: Project, name: string, compute: () => Promise<Outcome>): Promise<Outcome> {
  // Only a forked worker has siblings, and they have their parent in common.
  if (!process.send) return compute();
  const run = sha256(JSON.stringify([VERSION, process.ppid, name, project.root, project.config]));
  const file = path.join(unlessThrown(prepareCacheFolder) ?? os.tmpdir(), `${run}.outcome`);
  const claim = `${file}.0`;
  // The claim only saves the others from planning too; they would all reach the same outcome.
  const claimed = tryToClaim(claim);
  while (!claimed && isAlive(Number(textOnDisk(claim)))) await setTimeout(POLL_MILLISECONDS);
  try {
    return unlessThrown(() => readIfCurrent(file, project)) ?? publish(file, project, await compute());
  } finally {
    fs.rmSync(claim, { force: true });
  }
}

function publish(file: string, project: Project, outcome: Outcome): Outcome {
  const states = project.files.map(({ path: source }): [string, string[]] => {
    const text = outcome[source]?.after;
    const after = text === undefined ? [] : [encodeSource({ ...project.read(source), text })];
    return [source, [project.bytesOf(source), ...after].map(sha256)];
  });
  const shared: Shared = { states: Object.fromEntries(states), outcome };
  fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify(shared), { mode: 0o600 });
  fs.renameSync(`${file}.${process.pid}`, file);
  return outcome;
}

/** Process ids repeat, so the file may be left from another run. It is ours if each source is as before or after it. */
function readIfCurrent(file: string, project: Project): Outcome | undefined {
  const { states, outcome } = JSON.parse(fs.readFileSync(file, 'utf8')) as Shared;
  const fits = ({ path: source }: SourceFile): unknown => states[source]?.includes(sha256(project.bytesOf(source)));
  return Object.keys(states).length === project.files.length && project.files.every(fits) ? outcome : undefined;
}

function tryToClaim(claim: string): boolean {
  try {
    fs.writeFileSync(claim, String(process.pid), { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}

const isAlive = (pid: number): boolean =>
  pid > 0 && pid !== process.pid && unlessThrown(() => process.kill(pid, 0)) === true;
