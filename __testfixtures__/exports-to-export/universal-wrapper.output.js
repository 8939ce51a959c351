const sample = factory();

function factory() {
  return 1;
}

export default sample;
export { sample as 'module.exports' };
