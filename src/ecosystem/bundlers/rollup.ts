import type { Framework } from '../framework';

export const rollup: Framework = {
  name: 'Rollup',
  entryPoints: [{ role: 'bundle', configs: ['{rollup,rolldown}{,.*}.config.{js,cjs,mjs,ts}'], keys: ['input'] }],
};
