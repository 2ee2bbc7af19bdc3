const prices = new Map([['tea', 3]]);

class Till {
  constructor() {
    this.teaPrice = prices.get('tea');
  }
}

module.exports = { Till };
