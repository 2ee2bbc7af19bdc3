'use strict';

// jscodeshift -t node_modules/unnew/transforms/lift-imports.js src
require('../dist/transform/without-babel');
const { liftTransform } = require('../dist/transform/lift');

module.exports = liftTransform({ imports: true });
