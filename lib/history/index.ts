export type { HistoryFormat } from './file/formats';
export { HistoryFile } from './history-file';
export type { HistoryFileOptions } from './file/store';
export { type CodedError, type ErrorCode, isReadlineError } from '../support/errors';
