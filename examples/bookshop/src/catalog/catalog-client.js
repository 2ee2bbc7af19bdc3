const { Money } = require('./money');

const PRICES = { dune: 1299, emma: 750, ulysses: 1825 };

class UnknownBookError extends Error {}

class CatalogClient {
  priceOf(title) {
    console.log(`[catalog] GET /books/${title}`);
    if (!(title in PRICES)) throw new UnknownBookError(title);
    return new Money(PRICES[title]);
  }
}

module.exports = { CatalogClient, UnknownBookError };
