import { memoise } from '../../project/helpers/memoise';
import { wordsOf } from '../../source/names';

export type NameSignal = 'service' | 'agent' | 'value' | 'collection' | 'emitter' | 'error';

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/));

const LAST_WORDS: [NameSignal, Set<string>][] = [
  ['error', setOf('error exception warning fault')],
  ['emitter', setOf('emitter hook subject signal observable')],
  [
    'service',
    setOf(`service services repository repo dao client gateway api sdk mailer logger log store storage database db
      connection pool transport router controller manager provider factory adapter engine server bus broker clock
      driver backend facade registry strategy policy middleware auth metrics telemetry analytics usecase`),
  ],
  [
    'collection',
    setOf(`map set list queue stack array buffer heap tree trie graph collection deque dictionary dict table bag cache
      lru iterator cursor counter accumulator builder lazy deferred disposable disposables subscription mutex semaphore
      lock timer stopwatch throttler debouncer holder ref stream index iterable`),
  ],
  [
    'value',
    setOf(`event node token range position point vector matrix color colour money amount price decimal big bignumber
      number id uuid uri url path date time datetime duration interval dto entity record row cell column item entry info
      data options params args result request response message state context snapshot descriptor definition schema type
      key value pair tuple span location size rect rectangle box dimension selection edit change action command
      expression statement element attribute shape source chunk fragment block segment version status stats payload
      document string line field sequence symbol container frame bundle name image canvas object namespace details
      metadata transaction batch packet sprite tile`),
  ],
  // Nouns that end like the name of one who acts, as `Parser` does.
  [
    'value',
    setOf(`order user customer member owner author visitor header footer marker layer parameter pointer border anchor
      selector specifier modifier identifier character letter folder filter placeholder separator operator floor door
      offer answer transfer trigger chapter player banner partner supplier vendor`),
  ],
];

const isPluralOfData = (word: string): boolean =>
  word.endsWith('s') &&
  LAST_WORDS.some(([signal, known]) => (signal === 'value' || signal === 'collection') && known.has(word.slice(0, -1)));

/** What the last word of a class's name suggests. */
export const signalOfName: (name: string) => NameSignal | undefined = memoise((name: string) => {
  const words = wordsOf(name)
    .map((word) => word.toLowerCase())
    .filter((word) => !/^(\d+|impl|base|v|d)$/.test(word));
  // A wrapper is whatever it wraps.
  const wrapped = words.at(-1) === 'wrapper' ? signalOfName(words.slice(0, -1).join(' ')) : undefined;
  if (wrapped) return wrapped;
  const last = words.at(-1) ?? '';
  const lastTwo = words.slice(-2).join('');
  // These hold one object's own bookkeeping, whatever word ends the name.
  if (words.includes('lru') || (words.length > 1 && /^(disposable|cancellation)$/.test(words.at(-2) ?? ''))) {
    return 'collection';
  }
  const listed = LAST_WORDS.find(([, known]) => known.has(lastTwo)) ?? LAST_WORDS.find(([, known]) => known.has(last));
  if (listed) return listed[0];
  // `PendingChanges` holds data, but `Orders` may well be a repository.
  if (words.length > 1 && isPluralOfData(last)) return 'collection';
  return /^(\p{L}{3,}[eo]r|plugin)$/u.test(last) ? 'agent' : undefined;
});
