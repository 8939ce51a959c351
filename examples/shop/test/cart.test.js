const { equal } = require('node:assert');
const { test } = require('node:test');
const Cart = require('../src/cart');

test('three of a kind are cheaper', () => {
  equal(new Cart().add('tea', 3).total, 1215);
});
