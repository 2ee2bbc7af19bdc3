'use strict';

const Ajv = require('ajv/dist/2020');
const published = require('../../schemas/report.schema.json');

// The published schema lets fields be added. This copy does not, so that one missing from it fails a test.
const closed = JSON.parse(JSON.stringify(published), (_, value) =>
  value?.required ? { ...value, additionalProperties: false } : value,
);
const validate = new Ajv({ allowUnionTypes: true }).compile(closed);

module.exports = { schemaErrors: (report) => (validate(report) ? [] : validate.errors) };
