const prices = require('../../data/prices');

module.exports = (item) => prices[item];
