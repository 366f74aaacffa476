// For layers above, most of whose programs use neither, and so need not pay to start them.

export const loadStore = (): typeof import('./store') =>
  require('./store') as typeof import('./store');

export const loadExpansion = (): typeof import('./expansion') =>
  require('./expansion') as typeof import('./expansion');
