// Runs the tests in a copy of the checkout whose addon is built with ASan and UBSan.
// Arguments go to test.mjs.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { compile, stageCheckout, stopFor } from './support/project.mjs';

function runtime(file) {
  const path = execFileSync('g++', [`-print-file-name=${file}`], { encoding: 'utf8' }).trim();
  if (!isAbsolute(path)) stopFor([{ what: `GCC's ${file}`, debian: 'g++' }]);
  return path;
}

// ASan looks up the real __cxa_throw as it starts, so libstdc++ has to be there by then.
const preload = ['libasan.so', 'libstdc++.so'].map(runtime).join(' ');
const copy = stageCheckout('sanitize');
compile('Building the addon with sanitizers', copy, 'sanitize=1');

// Findings go to files, since a test may not notice how its child ended. Some children drop root.
const logs = mkdtempSync(join(tmpdir(), 'readline-native-findings-'));
chmodSync(logs, 0o1777);
const log = `log_path=${join(logs, 'finding')}`;
const env = {
  TEST_TIMEOUT: '120000',
  ...process.env,
  LD_PRELOAD: preload,
  // The preload reaches Node, bash and Python as well, and none of them frees all at exit.
  ASAN_OPTIONS: `${log}:detect_leaks=0`,
  // Beside ASan, GCC's UBSan sends only its summary line to the log.
  UBSAN_OPTIONS: `${log}:print_summary=1:report_error_type=1:print_stacktrace=1`,
};
const { status } = spawnSync(process.execPath, ['scripts/test.mjs', ...process.argv.slice(2)], {
  cwd: copy,
  env,
  stdio: 'inherit',
});

const findings = readdirSync(logs).map((name) => readFileSync(join(logs, name), 'utf8'));
rmSync(logs, { recursive: true });
for (const finding of findings) console.error(finding);
console.error(`Sanitizer findings: ${findings.length}`);
process.exit(findings.length > 0 ? 1 : (status ?? 1));
