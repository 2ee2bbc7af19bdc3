const { OrderService } = require('./orders/order-service');
const { SalesReport } = require('./reports/sales-report');
const routes = require('./reviews/routes');
const { Logger } = require('./support/logger');
const registry = require('./support/registry');

registry.register('logger', new Logger('shop'));

const orders = new OrderService();
orders.place('ada@example.com', ['dune', 'emma']);
orders.place('grace@example.com', ['ulysses']);

routes['POST /reviews']({ title: 'dune', stars: 5 });

const report = new SalesReport(process.argv[2] || 'Daily sales');
report.print(orders.history());
