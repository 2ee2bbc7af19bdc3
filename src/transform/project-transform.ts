import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { realPathOf } from '../project/disk';
import { isSourceName } from '../project/discovery/file-kinds';
import { locateProject } from '../project/find-root';
import { obtain } from '../project/helpers/collections';
import { memoise } from '../project/helpers/memoise';
import { openProject } from '../project/open-project';
import { toProjectPath } from '../project/paths';
import type { Project, SkippedFile } from '../project/types';
import { shareOutcome, type Outcome } from './shared-outcome';

/** The parts of jscodeshift's interface that we use. Its parser is not one of them. */
export type Transform = (
  file: { path?: string; source: string },
  api?: { report?: (message: string) => void },
  options?: TransformOptions,
) => Promise<string>;

export interface TransformOptions {
  extensions?: string;
  parser?: unknown;
}

export type Planner = (project: Project, options: TransformOptions) => Promise<Outcome>;

const BYTE_ORDER_MARK = '\uFEFF';

/** jscodeshift asks about one file at a time; the answer comes from one plan for the file's whole project. */
export function projectTransform(name: string, plan: Planner): Transform {
  const planned = new Map<string, { project: Project; outcome: Promise<Outcome> }>();
  const rootOf = memoise(rootAbove);

  const resultFor = async (
    file: string | undefined,
    text: string,
    options: TransformOptions,
  ): Promise<Outcome[string] | undefined> => {
    const absolute = file === undefined ? undefined : realPathOf(path.resolve(file));
    if (absolute === undefined) return planAlone(file, text, (project) => plan(project, options));
    const folders = path.relative('.', file ?? '').split(path.sep);
    if (!isSourceName(absolute) || folders.includes('node_modules')) return undefined;
    const root = rootOf(path.dirname(absolute));
    const { project, outcome } = obtain(planned, root, () => {
      const opened = openProject({ cwd: root });
      return {
        project: opened,
        outcome: shareOutcome(opened, `${name} ${options.extensions}`, () => plan(opened, options)),
      };
    });
    const inProject = toProjectPath(project.root, absolute);
    const result = (await outcome)[inProject];
    const saved = project.read(inProject);
    if (saved.text === text || saved.encoding !== 'utf8' || result?.after === text) return result;
    // An editor or a test passed text that is not what was on disk.
    return (await plan(project.withTexts(new Map([[inProject, text]])), options))[inProject];
  };

  return async ({ path: file, source }, api = {}, options = {}) => {
    const mark = source.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    const result = await resultFor(file, source.slice(mark.length), options);
    result?.notes.forEach((note) => api.report?.(note));
    return result?.after === undefined ? source : mark + result.after;
  };
}

/** An outcome that only names the files which were skipped. */
export function skippedNotes(skipped: readonly SkippedFile[]): Outcome {
  const noteOf = ({ line, reason }: SkippedFile): string => `skipped${line ? ` at line ${line}` : ''}: ${reason}`;
  return Object.fromEntries(skipped.map((entry) => [entry.file, { notes: [noteOf(entry)] }]));
}

/** Without a package.json, each folder would be a project blind to its callers; the working folder holds them all. */
function rootAbove(folder: string): string {
  const { root } = locateProject(folder, []);
  const cwd = fs.realpathSync('.');
  const isPackage = fs.existsSync(path.join(root, 'package.json'));
  return !isPackage && !path.relative(cwd, root).startsWith('..') ? cwd : root;
}

/** Source that is no file, as in an inline test, is a project of one file. */
async function planAlone(
  file: string | undefined,
  text: string,
  plan: (project: Project) => Promise<Outcome>,
): Promise<Outcome[string] | undefined> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'unnew-'));
  const name = `source${path.extname(file ?? '') || '.js'}`;
  try {
    fs.writeFileSync(path.join(folder, 'package.json'), '{}');
    fs.writeFileSync(path.join(folder, name), text);
    return (await plan(openProject({ cwd: folder })))[name];
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
