import leven from 'leven';
import { compareText, sole } from '../project/helpers/collections';
import { listed } from '../project/helpers/listed';
import { UserError } from '../project/user-error';
import { plural } from './wording';

interface Named {
  id: string;
  name: string;
}

const MOST_SUGGESTIONS = 5;
const MOST_CHOICES = 20;

/** Finds a class by `Name` or `file#Name`, where the end of the file's path is enough. */
export function findClass<T extends Named>(classes: readonly T[], query: string): T {
  const exact = classes.find(({ id }) => id === query);
  if (exact) return exact;

  const ending = `/${query.replaceAll('\\', '/').replace(/^\.\//, '')}`;
  const matches = classes.filter(({ id, name }) => name === query || `/${id}`.endsWith(ending));
  const only = sole(matches);
  if (only) return only;
  if (matches.length > 1) {
    const ids = matches.map(({ id }) => id);
    throw new UserError(`${plural(ids.length, 'class')} are named ${query}. Choose one: ${listed(ids, MOST_CHOICES)}`);
  }

  const suggestions = similarNames(classes, query);
  const hint = suggestions.length > 0 ? `Did you mean ${suggestions.join(', ')}?` : '`unnew report` shows the classes.';
  throw new UserError(`No class is named ${query}. ${hint}`);
}

/** The ids of the classes that `--class` names. Undefined if it was not given. */
export const idsOfClasses = (
  classes: readonly Named[],
  queries: readonly string[] | undefined,
): Set<string> | undefined => queries && new Set(queries.map((query) => findClass(classes, query).id));

export function similarNames(classes: readonly Named[], query: string): string[] {
  const wanted = query.slice(query.lastIndexOf('#') + 1).toLowerCase();
  const tolerance = Math.max(2, Math.floor(wanted.length / 4));
  const near = classes.flatMap(({ id, name }) => {
    const distance = leven(wanted, name.toLowerCase());
    const isPart = wanted.length > 2 && name.toLowerCase().includes(wanted);
    // The right name with the wrong file is only helped by the right file.
    const text = distance === 0 && query.includes('#') ? id : name;
    return (distance <= tolerance && distance < wanted.length) || isPart ? [{ text, distance }] : [];
  });
  near.sort((a, b) => a.distance - b.distance || compareText(a.text, b.text));
  return [...new Set(near.map(({ text }) => text))].slice(0, MOST_SUGGESTIONS);
}
