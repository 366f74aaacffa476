// A reporter for node:test that fails the run if a test is skipped for a reason not listed here.

/** A missing library, bash or Python `readline` module is never a reason: install it. */
const ALLOWED = {
  // Debian 12 has Python 3.11, whose REPL has no history format of its own.
  'needs Python 3.13': true,
  // Most containers forbid them.
  'needs mount namespaces': true,
  // Only root can give a file to another user.
  'needs root': process.getuid() !== 0,
  // These tests put a library in front of the C library, which macOS does another way.
  'LD_PRELOAD is for Linux': process.platform !== 'linux',
};

export default async function* reportSkips(events) {
  const refused = [];
  for await (const { type, data } of events) {
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    // A test that is marked `todo` cannot fail, so it counts as skipped.
    const reason = data.skip ?? data.todo ?? false;
    if (reason === false || ALLOWED[reason] === true) continue;
    refused.push(`  ${data.name}: ${reason === true || !reason ? 'no reason given' : reason}\n`);
  }
  if (refused.length === 0) return;
  process.exitCode = 1;
  yield '\nThese tests were skipped, and scripts/support/skip-reporter.mjs does not allow it:\n';
  yield refused.join('');
}
