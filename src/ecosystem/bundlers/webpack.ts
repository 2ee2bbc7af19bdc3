import type { Framework } from '../framework';

export const webpack: Framework = {
  name: 'webpack',
  entryPoints: [
    { role: 'bundle', configs: ['{webpack,rspack}{,.*}.{js,cjs,mjs,ts}'], keys: ['entry'], relativeTo: 'context' },
  ],
};
