const { CatalogClient } = require('../catalog/catalog-client');
const { Money } = require('../catalog/money');
const { ReceiptMailer } = require('../mail/receipt-mailer');
const registry = require('../support/registry');
const { Order } = require('./order');
const { OrderRepository } = require('./order-repository');

class OrderService {
  constructor() {
    this.repository = new OrderRepository();
    this.catalog = new CatalogClient();
    this.mailer = new ReceiptMailer();
  }

  place(customer, titles) {
    const total = titles.reduce((sum, title) => sum.plus(this.catalog.priceOf(title)), new Money(0));
    const order = new Order(customer, titles, total);
    const id = this.repository.save(order);
    this.mailer.sendReceipt(order);
    registry.lookup('logger').info(`placed order ${id}`);
    return order;
  }

  history() {
    return this.repository.findAll();
  }
}

module.exports = { OrderService };
