'use strict';

// Makes the one script and the one stylesheet that the HTML report inlines.
const path = require('node:path');

require('esbuild').buildSync({
  absWorkingDir: path.join(__dirname, '..'),
  entryPoints: ['src/report/viewer/main.ts', 'src/report/viewer/viewer.css'],
  outdir: 'dist/report/viewer',
  bundle: true,
  minify: true,
  target: 'es2022',
  logLevel: 'warning',
});
