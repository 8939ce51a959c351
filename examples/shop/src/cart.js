'use strict';

const { priceOf, discounted } = require('./pricing');

module.exports = class Cart {
  lines = [];

  add(item, count = 1) {
    this.lines.push({ item, count, cents: discounted(priceOf(item) * count, count) });
    return this;
  }

  get total() {
    return this.lines.reduce((sum, line) => sum + line.cents, 0);
  }
};
