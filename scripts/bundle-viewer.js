'use strict';

// Makes the one script and the one stylesheet that the HTML report inlines.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const dagreLicence = fs.readFileSync(path.join(root, 'node_modules/@dagrejs/dagre/LICENSE'), 'utf8');

require('esbuild').buildSync({
  absWorkingDir: root,
  entryPoints: ['src/report/viewer/main.ts', 'src/report/viewer/viewer.css'],
  outdir: 'dist/report/viewer',
  bundle: true,
  minify: true,
  legalComments: 'none',
  banner: { js: `/* Includes dagre.\n${dagreLicence}*/` },
  target: 'es2022',
  logLevel: 'warning',
});
