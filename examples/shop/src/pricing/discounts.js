/** Three or more of a kind cost a tenth less. */
function discounted(cents, count) {
  return count >= 3 ? Math.round(cents * 0.9) : cents;
}

exports.discounted = discounted;
