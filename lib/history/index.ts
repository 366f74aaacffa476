export type { HistoryFormat } from './formats';
export { HistoryFile } from './history-file';
export type { HistoryFileOptions } from './store';
