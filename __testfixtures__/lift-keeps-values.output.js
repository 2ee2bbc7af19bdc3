class Money {
  constructor(cents, currency) {
    this.cents = cents;
    this.currency = currency;
  }

  plus(other) {
    return new Money(this.cents + other.cents, this.currency);
  }
}

class Basket {
  constructor() {
    this.total = new Money(0, 'EUR');
  }

  add(cents) {
    this.total = this.total.plus(new Money(cents, 'EUR'));
    return this.total.cents;
  }
}

console.log(new Basket().add(250));
