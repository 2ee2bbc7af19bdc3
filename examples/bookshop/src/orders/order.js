class Order {
  constructor(customer, titles, total) {
    this.customer = customer;
    this.titles = titles;
    this.total = total;
  }
}

module.exports = { Order };
