import type { PackageKnowledge } from '../package-knowledge';

export const utilities: PackageKnowledge[] = [
  { names: /^dayjs$/, configures: /^(extend|locale)$/, configured: /./ },
  { names: /^pg$/, configures: /^types\.setTypeParser$/ },
  { names: /^fastify-plugin$/, builds: /^(fastifyPlugin)?$/ },
  { names: /^react$/, builds: /^(forwardRef|memo|lazy|createContext)$/ },
];
