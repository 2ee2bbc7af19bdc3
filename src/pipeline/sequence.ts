import type { Change, ChangedClass } from '../source/change';
import { analyseEdited, type Analysis } from './analyse';
import { byPath } from '../project/helpers/collections';

/** @internal The analysis of the project as it is once the change is made. */
export function after(analysis: Analysis, { files }: Change): Analysis {
  return files.length > 0 ? analyseEdited(analysis, new Map(files.map((file) => [file.path, file.after]))) : analysis;
}

/** @internal One change that does what `first` does and then `second`. */
export function inSequence(first: Change, second: Change): Change {
  const files = new Map(first.files.map((file) => [file.path, file]));
  for (const file of second.files) files.set(file.path, { ...(files.get(file.path) ?? file), after: file.after });
  const classes = new Map<string, ChangedClass>(first.classes.map((changed) => [changed.id, changed]));
  for (const changed of second.classes) {
    const earlier = classes.get(changed.id) ?? changed;
    const { id, name, file } = earlier;
    const liftedSites = earlier === changed ? changed.liftedSites : earlier.liftedSites + changed.liftedSites;
    classes.set(id, {
      id,
      name,
      file,
      liftedSites,
      // In a deep hierarchy these lists are long, and they are rarely asked for.
      get files() {
        return [...new Set([...earlier.files, ...changed.files])];
      },
    });
  }
  return {
    files: [...files.values()].filter(({ before, after }) => before?.text !== after).sort(byPath),
    classes: [...classes.values()],
    notes: [...first.notes, ...second.notes],
  };
}
