exports.b = 3;
