// Lets Node run Flow-typed scenarios, with the Babel that jscodeshift brings.
const { createRequire } = require('node:module');

const fromJscodeshift = createRequire(require.resolve('jscodeshift'));
fromJscodeshift('@babel/register')({
  presets: [[fromJscodeshift.resolve('@babel/preset-flow'), { allowDeclareFields: true }]],
  babelrc: false,
  configFile: false,
  cache: false,
});
