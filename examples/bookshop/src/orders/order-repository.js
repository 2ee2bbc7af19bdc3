const { Database } = require('../support/database');

class OrderRepository {
  constructor() {
    this.database = new Database(process.env.DATABASE_URL || 'memory://shop');
  }

  save(order) {
    return this.database.insert('orders', order);
  }

  findAll() {
    return this.database.select('orders');
  }
}

module.exports = { OrderRepository };
