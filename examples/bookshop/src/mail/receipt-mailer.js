const { Mailer } = require('./mailer');

class ReceiptMailer extends Mailer {
  constructor() {
    super('receipts@example.com');
  }

  sendReceipt(order) {
    this.send(order.customer, `Your receipt for ${order.total}`);
  }
}

module.exports = { ReceiptMailer };
