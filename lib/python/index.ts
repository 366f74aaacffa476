import { followStandardOutput } from '../terminal/output/transcript';

export {
  get_begidx,
  get_completer,
  get_completer_delims,
  get_completion_type,
  get_endidx,
  set_completer,
  set_completer_delims,
} from './completion';
export { set_completion_display_matches_hook } from './display-hook';
export { backend } from './core';
export {
  append_history_file,
  get_history_length,
  read_history_file,
  set_history_length,
  write_history_file,
} from './history-file';
export {
  add_history,
  clear_history,
  get_current_history_length,
  get_history_item,
  remove_history_item,
  replace_history_item,
  set_auto_history,
} from './history-list';
export { parse_and_bind, read_init_file } from './init-file';
export { input, input_sync, set_pre_input_hook, set_startup_hook } from './input';
export { get_line_buffer, insert_text, redisplay } from './line-buffer';
export { Completer } from './rlcompleter';

followStandardOutput();
