import type { Framework } from '../framework';

/** The main process is the package's `main`, or a bundler's entry. Each window's page and preload script run apart. */
export const electron: Framework = {
  name: 'Electron',
  dependencies: ['electron'],
  entryPoints: [
    { role: 'program', importersOf: 'electron', keys: ['preload'] },
    { role: 'program', configs: ['forge.config.*'], keys: ['build.*.entry', 'entryPoints.*.js', 'preload.js'] },
    { role: 'bundle', files: ['{src,electron}/{main,preload}/{index,main}.*', 'electron/{main,preload}.*'] },
  ],
};
