import { followStandardOutput } from '../terminal/output/transcript';

export { chain, commands, phrases, words } from '../completion/completers';
export { type FileNameOptions, fileNames } from '../completion/file-names';
export { commonPrefix } from '../completion/candidates';
export type {
  Candidate,
  Completer,
  Completion,
  CompletionRequest,
  CompletionResult,
} from '../completion/types';
export type { Prompt } from '../display/prompts';
export type { Backend, Capabilities } from '../engine/engine';
export type { KeyDescription } from '../engine/key-names';
export { type CodedError, type ErrorCode, isReadlineError } from '../support/errors';
export { historyHint } from './history-hint';
export {
  type BindTarget,
  type BoundFunction,
  type EditorOptions,
  type LibraryInfo,
  LineEditor,
  type ReadOptions,
} from './line-editor';
export { type LoopOptions, runLoop } from './loop';
export type { BindOptions } from './parts/keys';
export type { SavedLine } from './parts/line';

followStandardOutput();
