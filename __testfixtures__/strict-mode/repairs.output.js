let i;

var pkg = { mode: 0o644, bell: '\x07' };
for (i = 0; i < 2; i++) console.log({ package: pkg }, i);
