import type { PackageKnowledge } from '../package-knowledge';

export const collections: PackageKnowledge[] = [
  { names: /^(eventemitter[23]|emittery|tapable|rxjs|immutable|(quick-)?lru(-cache)?)$/, hasInertConstructors: true },
];
