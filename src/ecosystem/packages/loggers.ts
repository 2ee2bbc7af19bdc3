import type { PackageKnowledge } from '../package-knowledge';

/** Making a logger writes no line. */
export const loggers: PackageKnowledge[] = [
  {
    names: /^(debug|winston|pino|bunyan|log4js|loglevel|consola|signale|npmlog|tslog|roarr|electron-log)$/,
    isLogger: true,
  },
  { names: /^debug$/, builds: /^(\(\)\.extend)?$/ },
  { names: /^pino$/, builds: /^(pino)?$|(^|\.)child$/ },
  { names: /^(bunyan|log4js|loglevel)$/, builds: /^(createLogger|getLogger)$/ },
  {
    names: /^winston$/,
    builds: /^(createLogger(\.\(\)\.child)?|loggers\.get|format(\.\w+|\.\(\))?|transports\.(Console|File))$/,
  },
  { names: /^winston-daily-rotate-file$/, builds: /^$/ },
  { names: /^@nestjs\/common$/, pureConstructors: ['Logger'] },
];
