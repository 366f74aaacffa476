// A program under measurement, on a pty with nothing between the clock and the descriptor.
import { mkdtempSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pty from 'node-pty';

export const home = mkdtempSync(join(tmpdir(), 'readline-native-bench-'));
process.on('exit', () => rmSync(home, { recursive: true, force: true }));

export const programPath = (name) =>
  resolve(fileURLToPath(new URL('programs', import.meta.url)), name);

export function environment(backend) {
  const common = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', TERM: 'xterm-256color' };
  return backend ? { ...common, READLINE_NATIVE_BACKEND: backend } : common;
}

export class Child {
  #tail = '';
  #waiter;

  constructor({ command = process.execPath, flags = [], program, backend }, ...args) {
    this.startedAt = performance.now();
    const all = [...flags, programPath(program), ...args.map(String)];
    this.pty = pty.spawn(command, all, {
      cols: 80,
      rows: 24,
      env: environment(backend),
      encoding: null,
    });
    this.pty.onData((data) => {
      this.#tail = this.#tail.slice(-200) + data.toString('latin1');
      this.#check();
    });
    this.pty.onExit(() => this.#waiter?.reject(new Error(`${program} ended: ${this.#tail}`)));
  }

  /** Waits for output that matches, and gives the match and the time at which it came. */
  sees(pattern) {
    return new Promise((resolve, reject) => {
      this.#waiter = { pattern, resolve, reject };
      this.#check();
    });
  }

  async send(text) {
    for (let rest = Buffer.from(text); rest.length > 0;) {
      try {
        rest = rest.subarray(writeSync(this.pty.fd, rest));
      } catch (error) {
        if (error.code !== 'EAGAIN') throw error;
        await turn();
      }
    }
  }

  /** Milliseconds from sending `text` to seeing `pattern`. */
  async time(text, pattern) {
    this.#tail = '';
    const seen = this.sees(pattern);
    const start = performance.now();
    await this.send(text);
    return (await seen).at - start;
  }

  close() {
    this.#waiter = undefined;
    this.pty.kill('SIGKILL');
  }

  #check() {
    const match = this.#waiter?.pattern.exec(this.#tail);
    if (!match) return;
    const { resolve } = this.#waiter;
    this.#waiter = undefined;
    this.#tail = '';
    resolve({ match, at: performance.now() });
  }
}
