#include "gnu.h"

#include <strings.h>

#include <algorithm>
#include <cwchar>

#include "../isolation.h"
#include "../unicode.h"

namespace {

// Whether the text has a character that the library draws wrongly. It sends C1 and bidirectional
// controls unescaped, miscounts joined emoji, and loses its place after a combining mark on the
// last column.
bool IsDrawnWrongly(std::string_view text) {
  while (!text.empty()) {
    const char32_t code = TakeCodePoint(text);
    if (code == '\n' || (code >= 0x80 && code <= 0x9F) || code == 0x200D || code == 0xFE0F ||
        code == 0xFFFD || (code >= 0x2028 && code <= 0x202E) ||
        (code >= 0x2066 && code <= 0x2069) || (code >= 0x1F3FB && code <= 0x1F3FF) ||
        (code >= 0x1F1E6 && code <= 0x1F1FF) ||
        (code >= 0x300 && wcwidth(static_cast<wchar_t>(code)) == 0)) {
      return true;
    }
  }
  return false;
}

bool HasControl(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 127; });
}

}  // namespace

Gnu::Gnu(const gnu::Api& api)
    : api_(api), completion_(api_, [this](Stop stop, int detail) {
        return Ask(stop, {0, detail, false, {}}) && !edited_;
      }) {
  if (*api_.rl_instream) {
    throw CodedError("ERR_NO_LIBRARY", "another part of this process already uses GNU readline");
  }
  // The library aims its terminal calls at this stream, where they fail harmlessly.
  FILE* nowhere = fopen("/dev/null", "re");
  if (!nowhere)
    throw CodedError("ERR_NO_LIBRARY", "GNU readline needs /dev/null, which cannot be opened");
  instance_ = this;
  Isolate(api_.rl_instream, output_.file());
  *api_.rl_instream = nowhere;
  *api_.rl_outstream = output_.file();
  *api_.rl_catch_signals = *api_.rl_catch_sigwinch = *api_.rl_change_environment = 0;
  *api_.rl_prep_term_function = [](int) {};
  *api_.rl_deprep_term_function = [] {};
  *api_.rl_getc_function = [](FILE*) { return instance_->NextKey(); };
  *api_.rl_input_available_hook = [] { return instance_->KeyIsComing(); };
  // This parks before the rest of a macro goes into a new line, so that JavaScript can set it up.
  *api_.rl_pre_input_hook = [] {
    instance_->backports_.BeforeLine();
    if (instance_->on_fiber()) instance_->Park(Stop::kReady);
    return 0;
  };
  // OnRedisplay does the waiting, which the library would do with the event loop stopped.
  // One microsecond is the shortest wait that the library accepts; it ignores 0.
  api_.rl_set_paren_blink_timeout(1);
  completion_.Install();

  // Start-up rereads the last init file named, so this keeps the keymaps pristine.
  api_.rl_read_init_file("/dev/null");
  // The library reads LS_COLORS only at start-up, and only if colours are on.
  api_.rl_variable_bind("colored-stats", "on");
  api_.rl_initialize();
  api_.rl_variable_bind("colored-stats", "off");
  api_.rl_tty_set_echoing(1);
  // Up to 8.0, Enter crashes if the library has never drawn. 8.3 cannot draw without a prompt.
  api_.rl_set_prompt("");
  api_.rl_redisplay();
  *api_.rl_redisplay_function = [] { instance_->OnRedisplay(); };
  backports_.Install();
  keymaps_.Remember();
  output_.Take();
}

// The library grows its buffer 256 bytes at a time, which is quadratic where realloc copies.
// Setting the recorded size to the wanted one first makes it grow in one step.
void Gnu::InsertText(const std::string& text) {
  const int needed = static_cast<int>(Text().size() + text.size());
  if (api_.rl_line_buffer_len && needed >= *api_.rl_line_buffer_len) {
    *api_.rl_line_buffer_len = needed + needed / 4;
    api_.rl_extend_line_buffer(*api_.rl_line_buffer_len);
  }
  api_.rl_insert_text(text.c_str());
}

// Wipes the kill ring, vi's last insertion and the keyboard macro, which all outlive a line.
void Gnu::ForgetTypedText() {
  if (!ending_) return;
  const gnu::Keymap map = api_.rl_get_keymap();
  api_.using_history();
  api_.rl_replace_line("", 1);
  for (int slot = 0; slot < gnu::kKillRingSlots; slot++) {
    *api_._rl_last_command_was_kill = 0;
    // An empty range takes no slot; the line's terminator takes one, as an empty string.
    api_.rl_kill_text(0, 1);
  }
  *api_._rl_last_command_was_kill = 0;
  api_.rl_vi_start_inserting('i', 1, 1);
  api_.rl_vi_movement_mode(1, 'i');
  FreeLineState();
  api_.rl_set_keymap(map);
}

int Gnu::Offset(size_t index) const { return static_cast<int>(OffsetOfIndex(Text(), index)); }

LineState Gnu::State() const {
  const GnuGuards::Line* aside = guards_.line_aside();
  const std::string_view text = aside ? std::string_view(aside->text) : Text();
  LineState state;
  state.text = ToJs(text);
  const auto index = [&](int offset) { return Utf16Length(text.substr(0, std::max(offset, 0))); };
  state.cursor = index(aside ? aside->point : after_bracket_.value_or(*api_.rl_point));
  if (after_bracket_) state.blink = index(*api_.rl_point);
  state.mark = index(aside ? aside->mark : *api_.rl_mark);
  state.region_active = api_.rl_mark_active_p && api_.rl_mark_active_p();
  state.searching = Nested() && Is(gnu::kSearching);
  if (Nested() && *api_.rl_display_prompt != *api_.rl_prompt) {
    state.message = *api_.rl_display_prompt;
  }
  if (aside) state.answer = ToJs(Text());
  return state;
}

std::optional<size_t> Gnu::EndOfLine(char last) const {
  const std::string_view text = Text();
  if (*api_.rl_point != *api_.rl_end || (last && (text.empty() || text.back() != last))) return {};
  return text.size();
}

bool Gnu::Nested() const {
  return (stop() == Stop::kInput || stop() == Stop::kTimeout || stop() == Stop::kBusy) &&
         HasPendingCommand();
}

// Notes an edit by JavaScript, so that a command such as yank-pop does not continue the last one.
void Gnu::NoteOutsideEdit() {
  edited_ = true;
  if (api_.rl_deactivate_mark) api_.rl_deactivate_mark();
}

void Gnu::Insert(const std::string& text) {
  NoteOutsideEdit();
  InsertText(text);
}

void Gnu::Delete(size_t from, size_t to) {
  const int start = Offset(from), end = Offset(to);
  if (start >= end) return;
  NoteOutsideEdit();
  api_.rl_delete_text(start, end);
  for (int* place : {api_.rl_point, api_.rl_mark}) {
    *place = std::min(*place - std::clamp(*place - start, 0, end - start), *api_.rl_end);
  }
}

void Gnu::SetCursor(size_t index) {
  NoteOutsideEdit();
  *api_.rl_point = Offset(index);
}

void Gnu::SetMark(size_t index, bool active) {
  *api_.rl_mark = Offset(index);
  if ((pasted_ = active && api_.rl_activate_mark)) api_.rl_activate_mark();
}

bool Gnu::Draw(bool afresh, size_t most_bytes) {
  if (!api_._rl_last_v_pos || !api_.rl_get_termcap("up")) return false;
  if (Text().size() > most_bytes || IsDrawnWrongly(Text())) return false;
  // Before 8.1 the library leaves old characters behind when wide ones move past the margin.
  if (*api_.rl_readline_version < 0x0801 && *api_._rl_last_v_pos > 0 && !IsAscii(Text()))
    return false;
  // A search can take words from history into its prompt, which is sent out unescaped.
  if (Is(gnu::kSearching) &&
      (HasControl(*api_.rl_display_prompt) || IsDrawnWrongly(*api_.rl_display_prompt))) {
    return false;
  }
  if (afresh) api_.rl_forced_update_display();
  api_.rl_redisplay();
  // The library draws a search twice, and with wide characters its cursor is right only then.
  if (Is(gnu::kSearching)) api_.rl_redisplay();
  cursor_row_ = *api_._rl_last_v_pos;
  return true;
}

void Gnu::SetTerminal(const std::string& name) {
  terminal_ = name;
  *api_.rl_terminal_name = terminal_.c_str();
  // The library does not read termcap while a custom redisplay function is set.
  auto* deferred = std::exchange(*api_.rl_redisplay_function, api_.rl_redisplay);
  api_.rl_reset_terminal(terminal_.c_str());
  keymaps_.NoteChange();
  *api_.rl_redisplay_function = deferred;
}

// Runs `change` with the user's bell-style and history-size, which are overridden at other times. A
// visible bell would sleep, and a size would drop entries unnoticed, so JavaScript applies both.
template <typename Change>
void Gnu::Configure(Change change) {
  gnu::HistoryState history = history_.State(), none{};
  api_.history_set_history_state(&none);
  if (history_limit_ >= 0) api_.stifle_history(history_limit_);
  api_.rl_variable_bind("bell-style", bell_style_.c_str());
  change();
  keymaps_.NoteChange();
  bell_style_ = api_.rl_variable_value("bell-style");
  api_.rl_variable_bind("bell-style", "audible");
  history_limit_ = api_.history_is_stifled() ? *api_.history_max_entries : -1;
  api_.unstifle_history();
  api_.history_set_history_state(&history);
}

void Gnu::Reset(const std::string& name) {
  ForgetTypedText();
  api_.rl_set_keymap(api_.rl_get_keymap_by_name("emacs"));
  keymaps_.Restore();
  originals_.fill(nullptr);
  guards_.Install(keymaps_);
  history_limit_ = -1;
  name_ = name;
  *api_.rl_readline_name = name_.c_str();
}

void Gnu::Parse(const std::string& line) {
  // The parser writes into the line, and steps one past the end of some malformed ones.
  std::string copy = line + std::string(2, '\0');
  Configure([&] { api_.rl_parse_and_bind(copy.data()); });
}

int Gnu::ReadInitFile(const std::string& path) {
  int error = 0;
  Configure([&] { error = api_.rl_read_init_file(path.c_str()); });
  return error;
}

std::optional<std::string> Gnu::Variable(const std::string& name) const {
  if (strcasecmp(name.c_str(), "bell-style") == 0) return bell_style_;
  if (strcasecmp(name.c_str(), "history-size") == 0) return std::to_string(history_limit_);
  const char* value = api_.rl_variable_value(name.c_str());
  return value ? std::optional<std::string>(value) : std::nullopt;
}
