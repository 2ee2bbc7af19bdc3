import type { Framework } from '../framework';

const APP = ['app', 'src/app'];
const PAGES = ['pages', 'src/pages'];
const ON_THE_EDGE = /\bruntime\b["']?\s*[:=]\s*["'](experimental-)?edge/;

/** Pages and middleware are bundled one by one, and may run where Node's modules do not exist. */
export const next: Framework = {
  name: 'Next.js',
  dependencies: ['next'],
  entryPoints: [
    { role: 'handler', folders: APP, files: ['**/route.*'], apartIf: ON_THE_EDGE },
    { role: 'handler', folders: PAGES, files: ['api/**'], apartIf: ON_THE_EDGE },
    { role: 'program', folders: APP, files: ['**/{page,layout}.*'] },
    { role: 'program', folders: PAGES, files: ['*.*', '!(api)/**'] },
    { role: 'program', files: ['{,src/}{middleware,proxy,instrumentation}.*'] },
  ],
};
