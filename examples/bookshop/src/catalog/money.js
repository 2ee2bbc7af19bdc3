class Money {
  constructor(cents) {
    this.cents = cents;
  }

  plus(other) {
    return new Money(this.cents + other.cents);
  }

  toString() {
    return `$${(this.cents / 100).toFixed(2)}`;
  }
}

module.exports = { Money };
