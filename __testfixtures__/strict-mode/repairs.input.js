var package = { mode: 0644, bell: '\07' };
for (i = 0; i < 2; i++) console.log({ package }, i);
