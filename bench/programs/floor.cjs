// The least that a Node program can do with a terminal: write back what it reads.
process.stdin.setRawMode(true);
process.stdin.on('data', (chunk) => {
  process.stdout.write(chunk);
  if (chunk.at(-1) === 0x0d) process.stdout.write('[0]\n> ');
});
process.stdout.write('> ');
