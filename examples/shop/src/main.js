const Cart = require('./cart');
const { receipt } = require('./receipt');

process.env.SHOP_CURRENCY ??= 'EUR';
const { format } = require('./money');

const cart = new Cart().add('tea', 3).add('mug');
console.log(receipt(cart, format));
