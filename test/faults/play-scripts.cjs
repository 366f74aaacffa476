// Plays each script that arrives as a line of JSON, and reports a digest of its lines.
require('../support/prelude.cjs');
const { createHash } = require('node:crypto');
const { createInterface } = require('node:readline');
const play = require('./play.cjs');

const short = (line) => (line?.length > 200 ? createHash('sha1').update(line).digest('hex') : line);

process.stdin.setRawMode(true);
report('ready');
createInterface({ input: process.stdin }).on('line', async (script) => {
  const result = await play(JSON.parse(script));
  report({ ...result, lines: result.lines.map(short) });
});
