const fc = require('fast-check');

const record = (fields) => fc.record(fields, { noNullPrototype: true });
const weighted = (weights) =>
  fc.oneof(...Object.entries(weights).map(([value, weight]) => ({ weight, arbitrary: fc.constant(value) })));
const rarely = (oneIn) => fc.nat(oneIn - 1).map((n) => n === oneIn - 1);
const list = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength });

module.exports = { list, rarely, record, weighted };
