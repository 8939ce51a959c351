function load(require) {
  return require('fs'); // require('os')
}
