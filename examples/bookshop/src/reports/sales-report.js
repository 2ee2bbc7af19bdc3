const { Logger } = require('../support/logger');
const { TableWriter } = require('./table-writer');

class SalesReport {
  constructor(title) {
    this.title = title;
  }

  static announce(title) {
    new Logger('reports').info(`printing ${title}`);
  }

  print(orders) {
    SalesReport.announce(this.title);
    const writer = new TableWriter(this.title);
    for (const order of orders) writer.addRow(order.customer, order.total);
    writer.flush();
  }
}

module.exports = { SalesReport };
