const assert = require('node:assert');
const { test } = require('node:test');
const { OrderService } = require('../src/orders/order-service');
const registry = require('../src/support/registry');

registry.register('logger', { info() {} });

// With no way to pass a fake, this test reaches the database, the catalog and the mail server.
test('an order costs the sum of its books', () => {
  const order = new OrderService().place('ada@example.com', ['dune', 'emma']);
  assert.strictEqual(String(order.total), '$20.49');
});
