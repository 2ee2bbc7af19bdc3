/** The report's own words, which every format explains beside their use. */
export const TERMS = {
  'I/O': 'network, disk, database or process use that no parameter replaces',
  site: 'a `new` inside a class',
  'hard-wired': 'a class that it builds or fetches itself',
  hidden: 'what it hard-wires, and all that those build in turn',
  'fan-in': 'how many classes depend on it',
  'fan-out': 'how many classes it depends on',
  instability: 'fan-out as a share of both; near 0, much rests on it',
  score: 'how tangled it is, times how much rests on it',
} as const;

export type Term = keyof typeof TERMS;

export const define = (terms: readonly Term[]): string => terms.map((term) => `${term}: ${TERMS[term]}`).join('. ');
