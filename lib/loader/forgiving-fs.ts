// The `fs` that node-gyp-build gets in the bundle. It looks for a file in /etc, which throws under
// Node's permission model.
export { readdirSync } from 'node:fs';
export { fileExists as existsSync } from '../support/permissions';
