const currency = process.env.SHOP_CURRENCY || 'USD';

exports.format = (cents) => `${(cents / 100).toFixed(2)} ${currency}`;
