import { followStandardOutput } from '../terminal/transcript';

export { chain, commands, phrases, words } from '../completion/completers';
export { type FileNameOptions, fileNames } from '../completion/file-names';
export { commonPrefix } from '../completion/matches';
export type {
  Candidate,
  Completer,
  Completion,
  CompletionRequest,
  CompletionResult,
} from '../completion/types';
export type { Prompt } from '../display/prompts';
export type { Capabilities } from '../native/library';
export type { Backend } from '../native/select';
export { historyHint } from './history-hint';
export {
  type BindTarget,
  type BoundFunction,
  type EditorOptions,
  LineEditor,
  type ReadOptions,
} from './line-editor';
export { type LoopOptions, runLoop } from './loop';
export type { BindOptions } from './parts/keys';
export type { LibraryInfo } from './parts/library';
export type { SavedLine } from './parts/line';

followStandardOutput();
