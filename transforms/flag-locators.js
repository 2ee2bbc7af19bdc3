'use strict';

// jscodeshift -t node_modules/unnew/transforms/flag-locators.js src
require('../dist/transform/without-babel');
const { flagLocatorsTransform } = require('../dist/transform/flag-locators');

module.exports = flagLocatorsTransform();
