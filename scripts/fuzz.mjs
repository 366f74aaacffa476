// Fuzzes the parsers that this project wrote, for a budget in seconds (60 by default).
//   npm run fuzz -- [seconds] [seed] [target]
// A finding prints the arguments that repeat it.
const TARGETS = ['history', 'keys', 'lines', 'output', 'reports', 'settings', 'statements'];

const [seconds = '60', firstSeed = String(Date.now() % 1e9), only] = process.argv.slice(2);
const targets = only ? [only] : TARGETS;
if (
  !(Number(seconds) >= 0) ||
  !/^\d+$/.test(firstSeed) ||
  !targets.every((name) => TARGETS.includes(name))
) {
  console.error(`Usage: npm run fuzz -- [seconds] [seed] [${TARGETS.join('|')}]`);
  process.exit(2);
}

function randomFrom(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((again ^ (again >>> 16)) >>> 0) / 2 ** 32;
  };
}

for (const name of targets) {
  const { fuzzOnce } = await import(`./fuzz/${name}.mjs`);
  const end = Date.now() + (Number(seconds) * 1000) / targets.length;
  let seed = Number(firstSeed);
  console.log(`${name}: from seed ${seed}`);
  do {
    try {
      await fuzzOnce(randomFrom(seed));
    } catch (error) {
      console.error(error, `\nTo repeat it: npm run fuzz -- 0 ${seed} ${name}`);
      process.exit(1);
    }
    seed++;
  } while (Date.now() < end);
  console.log(`${name}: ${seed - firstSeed} cases, no finding`);
}
