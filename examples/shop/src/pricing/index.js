module.exports = {
  priceOf: require('./price-of'),
  ...require('./discounts'),
};
