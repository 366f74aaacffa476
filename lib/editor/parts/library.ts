import { type Capabilities, NO_CAPABILITIES } from '../../native/library';
import type { Engine } from '../engine';

export interface LibraryInfo {
  /** `'GNU readline'`, `'libedit'` or `'node:readline'`. */
  name: string;
  /** libedit does not tell its version. */
  version: string | undefined;
  /** The longest line that can be edited. */
  lineLimit: number;
  capabilities: Readonly<Capabilities>;
}

/** @internal */
export function libraryInfo({ library }: Engine): LibraryInfo {
  const { name, version, lineLimit, capabilities } = library ?? {
    name: 'node:readline',
    version: process.versions.node,
    lineLimit: Infinity,
    capabilities: NO_CAPABILITIES,
  };
  return { name, version, lineLimit, capabilities: { ...capabilities } };
}
