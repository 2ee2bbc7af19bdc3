'use strict';

// jscodeshift -t node_modules/unnew/transforms/lift-locators.js src
require('../dist/transform/without-babel');
const { liftTransform } = require('../dist/transform/lift');

module.exports = liftTransform({ locators: true });
