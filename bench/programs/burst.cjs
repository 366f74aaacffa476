// Many small writes, during a read or, with no backend, with no prompt at all.
async function burst() {
  const start = performance.now();
  for (let count = 0; count < 100_000; count++) {
    process.stdout.write('word ');
    if (process.argv[2] === 'by turns') await new Promise(setImmediate);
  }
  console.log(`\n[${Math.round(performance.now() - start)}]`);
  setTimeout(() => {}, 1000);
}

if (process.env.READLINE_NATIVE_BACKEND)
  new (require('../../dist/editor.js').LineEditor)().read('> ');
burst();
