// A preload that makes `fs` refuse what Windows refuses. SYMLINKS says what a symlink call does:
// `work`, `fail`, `pretend` (succeed and create nothing, as under Wine), or `work-in-tmpdir`.
const fs = require('node:fs');

const real = { ...fs };
const open = new Map();

function refuse(syscall) {
  throw Object.assign(new Error(`EPERM: operation not permitted, ${syscall}`), {
    code: 'EPERM',
    syscall,
  });
}

fs.openSync = (path, flags, mode) => {
  const fd = real.openSync(path, flags, mode);
  const appends = typeof flags === 'number' ? flags & fs.constants.O_APPEND : flags?.includes('a');
  open.set(fd, { path, appends });
  return fd;
};
fs.closeSync = (fd) => {
  open.delete(fd);
  real.closeSync(fd);
};
fs.ftruncateSync = (fd, length) =>
  open.get(fd)?.appends ? refuse('ftruncate') : real.ftruncateSync(fd, length);
fs.renameSync = (from, to) =>
  process.env.OPEN_ELSEWHERE || [...open.values()].some(({ path }) => path === to)
    ? refuse('rename')
    : real.renameSync(from, to);
fs.symlinkSync = (target, path) => {
  const { SYMLINKS, TMPDIR } = process.env;
  if (SYMLINKS === 'work' || (SYMLINKS === 'work-in-tmpdir' && path.startsWith(TMPDIR)))
    real.symlinkSync(target, path);
  else if (SYMLINKS !== 'pretend') refuse('symlink');
};
