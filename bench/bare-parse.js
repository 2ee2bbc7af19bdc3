'use strict';

// The floor: parse each file once on one thread and keep nothing. The argument is a file that lists them.
const fs = require('node:fs');
const { parse } = require('@babel/parser');

for (const file of fs.readFileSync(process.argv[2], 'utf8').split('\n')) {
  parse(fs.readFileSync(file, 'utf8'), { sourceType: 'module' });
}
