const fs = require('fs');
const path = require('path');
const render = require('./template');

const footer = fs.readFileSync(path.join(__dirname, '../data/footer.txt'), 'utf8').trim();

exports.receipt = function (cart, format) {
  const lines = cart.lines.map((line) => render(line));
  return [...lines, `Total: ${format(cart.total)}`, footer].join('\n');
};
