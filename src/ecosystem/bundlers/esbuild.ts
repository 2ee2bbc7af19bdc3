import type { Framework } from '../framework';

export const esbuild: Framework = {
  name: 'esbuild',
  entryPoints: [
    { role: 'bundle', importersOf: 'esbuild', keys: ['entryPoints'] },
    { role: 'bundle', configs: ['tsup.config.*'], keys: ['entry'] },
  ],
};
