import type { Framework } from '../framework';

/** An application's pages name its scripts, and are read whatever serves them. */
export const vite: Framework = {
  name: 'Vite',
  entryPoints: [
    {
      role: 'bundle',
      configs: ['{,electron.}vite{,.*}.config.{js,cjs,mjs,ts,mts}'],
      keys: ['rollupOptions.input', 'rolldownOptions.input', 'build.ssr', 'lib.entry'],
      relativeTo: 'root',
    },
  ],
};
