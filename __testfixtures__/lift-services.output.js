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
  constructor(shopName, orders = new OrderRepository(), mailer = new Mailer()) {
    this.shopName = shopName;
    this.orders = orders;
    this.mailer = mailer;
  }

  place(order) {
    this.orders.save(order);
    this.mailer.send(order.email, `thanks from ${this.shopName}`);
  }
}

new Checkout('Books').place({ id: 7, email: 'a@example.com' });
