import path from 'node:path';
import { CodemodRun } from '../apply/codemod-run';
import { analyseProject } from '../pipeline/analyse';
import { codemodFor, type CodemodOptions } from '../pipeline/codemods';
import type { Change, Codemod } from '../source/change';
import { projectTransform, skippedNotes, type Transform, type TransformOptions } from './project-transform';

export function liftTransform(liftOptions: CodemodOptions = {}): Transform {
  return projectTransform(`lift ${JSON.stringify(liftOptions)}`, async (project, options) => {
    const analysis = analyseProject(project);
    const outcome = skippedNotes(analysis.skipped);
    const note = (file: string, text: string): unknown => (outcome[file] ??= { notes: [] }).notes.push(text);

    const lift = codemodFor(analysis, 'lift', liftOptions);
    const unsavable = classesOutOfReach(lift(new Set()), options);
    const savable: Codemod = (leftOut) => lift(new Set([...leftOut, ...unsavable.map(({ id }) => id)]));
    const { change, leftOut } = await new CodemodRun(project, savable).propose();

    for (const file of change.files) outcome[file.path] = { after: file.after, notes: [] };
    for (const { file, name, detail } of leftOut) note(file, `${name} is left as it is: ${detail}`);
    for (const { file, name } of unsavable)
      note(file, `${name} needs a file that jscodeshift cannot save; use \`unnew lift\``);
    for (const { file, name, files } of change.classes) {
      const others = files.filter((other) => other !== file);
      if (others.length > 0) note(file, `the change to ${name} needs ${others.join(', ')} in the same run`);
    }
    return outcome;
  });
}

/** jscodeshift visits only some extensions and saves only UTF-8. A class is changed in all of its files or in none. */
function classesOutOfReach(change: Change, { extensions }: TransformOptions): Change['classes'] {
  const isVisited = (file: string): boolean => extensions?.split(',').includes(path.extname(file).slice(1)) ?? true;
  const unsavable = change.files.filter((file) => file.before?.encoding !== 'utf8' || !isVisited(file.path));
  const paths = new Set(unsavable.map((file) => file.path));
  return change.classes.filter(({ files }) => files.some((file) => paths.has(file)));
}
