'use strict';

// The least that a jscodeshift codemod for this job could do: parse each file and look for `new`.
module.exports = (file, { jscodeshift: j }) => {
  j(file.source).find(j.NewExpression);
};
