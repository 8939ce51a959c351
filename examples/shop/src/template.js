module.exports = function render(line) {
  with (line) return `${count} x ${item}`;
};
