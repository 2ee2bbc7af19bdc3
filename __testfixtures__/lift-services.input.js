class Mailer {
  send(to, text) {
    console.log(`mail to ${to}: ${text}`);
  }
}

class OrderRepository {
  save(order) {
    console.log(`saved ${order.id}`);
  }
}

class Checkout {
  constructor(shopName) {
    this.shopName = shopName;
    this.orders = new OrderRepository();
    this.mailer = new Mailer();
  }

  place(order) {
    this.orders.save(order);
    this.mailer.send(order.email, `thanks from ${this.shopName}`);
  }
}

new Checkout('Books').place({ id: 7, email: 'a@example.com' });
