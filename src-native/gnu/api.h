#pragma once

#include <cstdio>
#include <type_traits>

#include "../shared_object.h"

// The part of GNU readline's binary interface (7.0 and later) that the addon uses.
namespace gnu {

using Command = int(int count, int key);
using Hook = int();
using Generator = char*(const char* text, int state);

constexpr int kKeymapSize = 257;
enum : char { kIsFunction, kIsKeymap, kIsMacro };
struct KeymapEntry {
  char type;
  void* target;
};
using Keymap = KeymapEntry*;

struct NamedCommand {
  const char* name;
  Command* function;
};

struct HistoryEntry {
  char* line;
  char* timestamp;
  void* data;
};

struct Undo {
  Undo* next;
};

struct HistoryState {
  HistoryEntry** entries;
  int offset, length, size, flags;
};

// These are bits of rl_readline_state.
constexpr unsigned kReadingCommand = 0x8;
constexpr unsigned kDispatching = 0x20;
// A search string, or in 8.3 a command's name, is being typed in the line buffer.
constexpr unsigned kAsking = 0x100 | 0x10000000;
constexpr unsigned kSearching = 0x80 | kAsking;
constexpr unsigned kNumericArgument = 0x400;
constexpr unsigned kRecordingMacro = 0x1000;
constexpr unsigned kCompleting = 0x4000;
constexpr unsigned kPlayingMacro = 0x800;
// The library has input of its own, from a macro or from rl_execute_next.
constexpr unsigned kMacroOrPendingInput = kPlayingMacro | 0x20000;
constexpr unsigned kCallback = 0x80000;
// With any of these bits set, rl_callback_read_char resumes a command instead of starting one.
constexpr unsigned kUnfinished = kSearching | kNumericArgument | 0x100000 | 0x200000 | 0x800000;

constexpr int kKillRingSlots = 10;
constexpr int kAbortKey = 0x07;
constexpr int kReadError = -2;
constexpr int kEmacsMode = 1;

#define GNU_SYMBOL(name, ...) std::add_pointer_t<__VA_ARGS__> name = object.Required(#name)
#define GNU_OPTIONAL(name, ...) std::add_pointer_t<__VA_ARGS__> name = object.Optional(#name)

struct Api {
  SharedObject object;

  // libedit's emulation lacks this one, so a "libreadline" that is really libedit is refused.
  GNU_SYMBOL(rl_gnu_readline_p, int);
  GNU_SYMBOL(rl_library_version, const char*);
  GNU_SYMBOL(rl_readline_version, int);
  GNU_SYMBOL(rl_readline_name, const char*);
  GNU_SYMBOL(rl_terminal_name, const char*);
  // This is an int before 8.2 and a long since; the flags are in its first four bytes either way.
  GNU_SYMBOL(rl_readline_state, unsigned);
  GNU_SYMBOL(rl_instream, FILE*);
  GNU_SYMBOL(rl_outstream, FILE*);
  GNU_SYMBOL(rl_catch_signals, int);
  GNU_SYMBOL(rl_catch_sigwinch, int);
  GNU_SYMBOL(rl_change_environment, int);
  GNU_SYMBOL(rl_prep_term_function, void (*)(int));
  GNU_SYMBOL(rl_deprep_term_function, void (*)());
  GNU_SYMBOL(rl_redisplay_function, void (*)());
  GNU_SYMBOL(rl_getc_function, int (*)(FILE*));
  GNU_SYMBOL(rl_input_available_hook, Hook*);
  GNU_SYMBOL(rl_pre_input_hook, Hook*);
  GNU_SYMBOL(rl_initialize, int());
  GNU_SYMBOL(rl_callback_handler_install, void(const char*, void (*)(char*)));
  GNU_SYMBOL(rl_callback_read_char, void());
  GNU_SYMBOL(rl_callback_handler_remove, void());
  GNU_SYMBOL(rl_read_key, int());
  GNU_SYMBOL(rl_execute_next, int(int));
  GNU_SYMBOL(rl_free, void(void*));
  GNU_SYMBOL(rl_set_keyboard_input_timeout, int(int));
  GNU_SYMBOL(rl_tty_set_echoing, int(int));

  GNU_SYMBOL(rl_line_buffer, char*);
  GNU_SYMBOL(rl_point, int);
  GNU_SYMBOL(rl_end, int);
  GNU_SYMBOL(rl_mark, int);
  GNU_SYMBOL(rl_insert_mode, int);
  GNU_SYMBOL(rl_editing_mode, int);
  GNU_SYMBOL(rl_undo_list, Undo*);
  GNU_SYMBOL(rl_last_func, Command*);
  GNU_SYMBOL(rl_executing_keymap, Keymap);
  GNU_SYMBOL(rl_executing_key, int);
  GNU_SYMBOL(rl_executing_macro, char*);
  GNU_SYMBOL(rl_explicit_arg, int);
  GNU_SYMBOL(rl_get_previous_history, Command);
  GNU_SYMBOL(rl_insert_text, int(const char*));
  GNU_SYMBOL(rl_extend_line_buffer, void(int));
  GNU_OPTIONAL(rl_line_buffer_len, int);
  GNU_SYMBOL(rl_delete_text, int(int, int));
  GNU_SYMBOL(rl_kill_text, int(int, int));
  GNU_SYMBOL(rl_replace_line, void(const char*, int));
  GNU_SYMBOL(rl_begin_undo_group, int());
  GNU_SYMBOL(rl_end_undo_group, int());
  GNU_SYMBOL(rl_do_undo, int());
  GNU_SYMBOL(rl_free_undo_list, void());
  GNU_SYMBOL(rl_free_line_state, void());
  GNU_SYMBOL(rl_insert, Command);
  GNU_SYMBOL(rl_rubout, Command);
  GNU_SYMBOL(rl_yank, Command);
  GNU_SYMBOL(rl_quoted_insert, Command);
  GNU_SYMBOL(rl_insert_close, Command);
  GNU_SYMBOL(rl_set_paren_blink_timeout, int(int));
  GNU_SYMBOL(rl_newline, Command);
  GNU_SYMBOL(rl_abort, Command);
  GNU_SYMBOL(rl_vi_start_inserting, void(int, int, int));
  GNU_SYMBOL(rl_vi_movement_mode, Command);
  GNU_SYMBOL(_rl_last_command_was_kill, int);
  GNU_OPTIONAL(_rl_vi_redoing, int);
  GNU_OPTIONAL(rl_mark_active_p, int());
  GNU_OPTIONAL(rl_activate_mark, void());
  GNU_OPTIONAL(rl_deactivate_mark, void());

  GNU_SYMBOL(rl_completion_word_break_hook, char* (*)());
  GNU_SYMBOL(rl_attempted_completion_function, char** (*)(const char*, int, int));
  GNU_SYMBOL(rl_completion_display_matches_hook, void (*)(char**, int, int));
  GNU_SYMBOL(rl_attempted_completion_over, int);
  GNU_SYMBOL(rl_completion_type, int);
  GNU_SYMBOL(rl_completion_append_character, int);
  GNU_SYMBOL(rl_sort_completion_matches, int);
  GNU_SYMBOL(rl_completion_matches, char**(const char*, Generator*));
  GNU_SYMBOL(rl_filename_completion_function, Generator);
  GNU_SYMBOL(rl_completer_quote_characters, const char*);
  GNU_SYMBOL(rl_filename_quote_characters, const char*);
  GNU_SYMBOL(rl_filename_quoting_function, char* (*)(char*, int, char*));

  GNU_SYMBOL(rl_prompt, char*);
  GNU_SYMBOL(rl_display_prompt, char*);
  GNU_SYMBOL(rl_set_prompt, int(const char*));
  GNU_SYMBOL(rl_redisplay, void());
  GNU_SYMBOL(rl_forced_update_display, int());
  GNU_SYMBOL(rl_set_screen_size, void(int, int));
  GNU_SYMBOL(rl_reset_terminal, int(const char*));
  GNU_SYMBOL(rl_get_termcap, char*(const char*));
  GNU_OPTIONAL(_rl_last_v_pos, int);

  GNU_SYMBOL(funmap, NamedCommand**);
  GNU_SYMBOL(rl_add_funmap_entry, int(const char*, Command*));
  GNU_SYMBOL(rl_named_function, Command*(const char*));
  GNU_SYMBOL(rl_get_keymap, Keymap());
  GNU_SYMBOL(rl_set_keymap, void(Keymap));
  GNU_SYMBOL(rl_get_keymap_by_name, Keymap(const char*));
  GNU_SYMBOL(rl_parse_and_bind, int(char*));
  GNU_SYMBOL(rl_read_init_file, int(const char*));
  GNU_SYMBOL(rl_variable_bind, int(const char*, const char*));
  GNU_SYMBOL(rl_variable_value, char*(const char*));
  GNU_SYMBOL(rl_variable_dumper, void(int));

  GNU_SYMBOL(history_base, int);
  GNU_SYMBOL(history_length, int);
  GNU_SYMBOL(history_max_entries, int);
  GNU_SYMBOL(using_history, void());
  GNU_SYMBOL(where_history, int());
  GNU_SYMBOL(add_history, void(const char*));
  GNU_SYMBOL(remove_history, HistoryEntry*(int));
  GNU_SYMBOL(rl_clear_history, void());
  GNU_SYMBOL(history_get, HistoryEntry*(int));
  GNU_OPTIONAL(_rl_saved_line_for_history, HistoryEntry*);
  GNU_SYMBOL(history_is_stifled, int());
  GNU_SYMBOL(stifle_history, void(int));
  GNU_SYMBOL(unstifle_history, int());
  GNU_SYMBOL(free_history_entry, void*(HistoryEntry*));
  GNU_SYMBOL(history_get_history_state, HistoryState*());
  GNU_SYMBOL(history_set_history_state, void(HistoryState*));
};

#undef GNU_SYMBOL
#undef GNU_OPTIONAL

}  // namespace gnu
