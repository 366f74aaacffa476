import type { Capabilities } from '../../native/driver';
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

const NONE: Capabilities = {
  editing: false,
  inputrc: false,
  undo: false,
  killRing: false,
  keyboardMacros: false,
  commandCount: false,
  modeIndicator: false,
  terminalTypes: false,
};

/** @internal */
export function libraryInfo({ driver }: Engine): LibraryInfo {
  const { name, version, lineLimit, capabilities } = driver ?? {
    name: 'node:readline',
    version: process.versions.node,
    lineLimit: Infinity,
    capabilities: NONE,
  };
  return { name, version, lineLimit, capabilities: { ...capabilities } };
}
