import type { PackageKnowledge } from '../package-knowledge';

/** Making a logger writes no line. */
export const loggers: PackageKnowledge[] = [
  { names: /^debug$/, describes: /^(default)?$|\bextend$/ },
  {
    names: /^(debug|winston|pino|bunyan|log4js|loglevel|consola|signale|npmlog|tslog|roarr|electron-log)$/,
    isLogger: true,
  },
  { names: /^@nestjs\/common$/, pureConstructors: ['Logger'] },
];
