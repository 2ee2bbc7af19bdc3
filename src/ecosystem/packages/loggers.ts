import type { PackageKnowledge } from '../package-knowledge';

/** Making a logger writes no line. */
export const loggers: PackageKnowledge[] = [
  { names: /^debug$/, describes: /^(default)?$|\bextend$/ },
  { names: /^@nestjs\/common$/, pureConstructors: ['Logger'] },
];
