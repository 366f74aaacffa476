#include "gnu.h"

#include <strings.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "../unicode.h"

namespace {

constexpr int kEscape = 0x1B;
constexpr int kAbortKey = 0x07;
constexpr int kKillRingSlots = 10;

bool IsContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

// The library sends C1 and bidirectional controls to the terminal as they are, and miscounts joined
// emoji.
bool NeedsCare(std::string_view text) {
  while (!text.empty()) {
    const char32_t code = TakeCodePoint(text);
    if (code == '\n' || (code >= 0x80 && code <= 0x9F) || code == 0x200D || code == 0xFE0F ||
        code == 0xFFFD || (code >= 0x2028 && code <= 0x202E) ||
        (code >= 0x2066 && code <= 0x2069) || (code >= 0x1F3FB && code <= 0x1F3FF)) {
      return true;
    }
  }
  return false;
}

bool HasControl(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 127; });
}

}  // namespace

Gnu* Gnu::instance_ = nullptr;

Gnu::Gnu(const gnu::Api& api) : api_(api) {
  if (*api_.rl_instream) {
    throw CodedError("ERR_NO_LIBRARY", "another part of this process already uses GNU readline");
  }
  // The library aims its terminal calls at this stream, where they fail harmlessly.
  FILE* nowhere = fopen("/dev/null", "re");
  if (!nowhere) throw CodedError("ERR_NO_LIBRARY", "cannot open /dev/null");
  instance_ = this;
  *api_.rl_instream = nowhere;
  *api_.rl_outstream = output_.file();
  *api_.rl_catch_signals = *api_.rl_catch_sigwinch = *api_.rl_change_environment = 0;
  *api_.rl_prep_term_function = [](int) {};
  *api_.rl_deprep_term_function = [] {};
  *api_.rl_getc_function = [](FILE*) { return instance_->NextKey(); };
  *api_.rl_input_available_hook = [] { return instance_->KeyIsComing(); };
  *api_.rl_pre_input_hook = [] { return instance_->Park(Stop::kReady), 0; };

  Utf8Environment environment;
  // Start-up rereads the last init file named, so this keeps the keymaps pristine.
  api_.rl_read_init_file("/dev/null");
  api_.rl_initialize();
  api_.rl_tty_set_echoing(1);
  // Drawing waits for Draw, once for a whole chunk of input. This call is the one sign that a
  // command of a macro is over.
  *api_.rl_redisplay_function = [] {
    if (!instance_->Is(gnu::kSearching | gnu::kDispatching)) instance_->history_.AfterCommand();
  };
  keymaps_.Remember();
  output_.Take();
}

bool Gnu::ReadLine() {
  cursor_row_ = 0;
  char* line = api_.readline(prompt_.c_str());
  history_.RestoreEdited();
  if (cancelling_) api_.rl_free_line_state();
  if (line) line_ = ToUtf16(line);
  api_.rl_free(line);
  return line != nullptr;
}

int Gnu::NextKey() {
  for (;;) {
    if (!Is(gnu::kReadingCommand)) {
      // A search that is told of end of input leaves its prompt behind; the abort key does not.
      if (Is(gnu::kSearching) && (unwinding_ || secret_)) return kAbortKey;
      if (vi_guards_.WantsMotion() &&
          (unwinding_ || (!unread_.empty() && !GnuViGuards::IsMotionOrDigit(unread_.front())))) {
        if (!unwinding_) unread_.remove_prefix(1);
        api_.rl_abort(1, kAbortKey);
      }
      if (unwinding_) return EOF;
    } else {
      TidyAfterCommand();
      if (cancelling_) return api_.rl_newline(1, '\n'), gnu::kReadError;
      if (unwinding_ || Text().size() > limit_) {
        Park(unwinding_ ? Stop::kInput : Stop::kTooLong);
        continue;
      }
      if (std::exchange(edited_, false)) *api_.rl_last_func = nullptr;
      InsertPlainRun();
    }
    if (unread_.empty()) {
      Park(Stop::kInput);
      continue;
    }
    last_key_ = static_cast<unsigned char>(unread_.front());
    unread_.remove_prefix(1);
    return last_key_;
  }
}

// An aborted command can leave its flags set. And vi's . can repeat an operator with a motion that
// replaces the line, after which the library restores a length that no longer holds.
void Gnu::TidyAfterCommand() {
  *api_.rl_readline_state &= ~(gnu::kSearching | gnu::kNumericArgument);
  vi_guards_.AfterCommand();
  history_.AfterCommand();
  if (*api_.rl_last_func == api_.rl_insert) return;
  const int end = static_cast<int>(strnlen(*api_.rl_line_buffer, std::max(*api_.rl_end, 0)));
  (*api_.rl_line_buffer)[*api_.rl_end = end] = '\0';
  for (int* place : {api_.rl_point, api_.rl_mark}) *place = std::clamp(*place, 0, end);
}

int Gnu::KeyIsComing() {
  const int microseconds = api_.rl_set_keyboard_input_timeout(-1);
  // The library's type-ahead shortcut edits differently, so chunking would change the line.
  if (microseconds == 0 && last_key_ != kEscape) return 0;
  timeout_ms_ = microseconds / 1000;
  while (unread_.empty() && microseconds > 0 && !unwinding_ && !expired_) Park(Stop::kTimeout);
  return !std::exchange(expired_, false) && !unwinding_ && !unread_.empty();
}

bool Gnu::InsertsItself(unsigned char key) const {
  const gnu::KeymapEntry& entry = api_.rl_get_keymap()[key];
  return key && entry.type == gnu::kIsFunction &&
         entry.target == reinterpret_cast<void*>(api_.rl_insert);
}

// The library grows its buffer 256 bytes at a time, which is quadratic where realloc copies. Told
// that the buffer is nearly as large as is wanted, it gets there in one step.
void Gnu::InsertText(const std::string& text) {
  const int needed = static_cast<int>(Text().size() + text.size());
  if (api_.rl_line_buffer_len && needed >= *api_.rl_line_buffer_len) {
    *api_.rl_line_buffer_len = needed + needed / 4;
    api_.rl_extend_line_buffer(*api_.rl_line_buffer_len);
  }
  api_.rl_insert_text(text.c_str());
}

void Gnu::InsertPlainRun() {
  if (unread_.size() < kBulkBytes || !*api_.rl_insert_mode || Is(gnu::kRecordingMacro) ||
      IsContinuationByte(unread_.front())) {
    return;
  }
  size_t length = 0;
  while (length < unread_.size() && InsertsItself(unread_[length])) length++;
  if (length < kBulkBytes) return;
  // The last character goes the ordinary way, so that the library sees a typed key.
  do length--;
  while (length > 0 && IsContinuationByte(unread_[length]));
  InsertText(std::string(unread_.substr(0, length)));
  unread_.remove_prefix(length);
}

gnu::Command* Gnu::Original(gnu::Command* function) const {
  const auto& slots = kSlotTable<Slot>;
  const auto found = std::find(slots.begin(), slots.end(), function);
  return found == slots.end() ? function : originals_[found - slots.begin()];
}

int Gnu::RunCommand(int slot, int count, int key) {
  gnu::Command* next = originals_[slot];
  // As a vi motion, a command must only move: the operator holds offsets into the line.
  if (vi_guards_.in_operator())
    return next && GnuViGuards::IsMotionOrDigit(key) ? next(count, key) : 0;
  {
    // The library may longjmp out of `next`, past any destructor still to run.
    const std::optional<std::string> answer = AskCommand(slot, count);
    next = answer ? Original(api_.rl_named_function(answer->c_str())) : nullptr;
  }
  // Some commands continue from the one before, which they know by its address.
  *api_.rl_last_func = edited_ ? nullptr : Original(*api_.rl_last_func);
  return next ? next(count, key) : 0;
}

// The kill ring, vi's last insertion and the keyboard macro all outlive a line.
void Gnu::ForgetTypedText() {
  const gnu::Keymap map = api_.rl_get_keymap();
  api_.using_history();
  api_.rl_replace_line("", 1);
  for (int slot = 0; slot < kKillRingSlots; slot++) {
    *api_._rl_last_command_was_kill = 0;
    // An empty range takes no slot; the line's terminator takes one, as an empty string.
    api_.rl_kill_text(0, 1);
  }
  *api_._rl_last_command_was_kill = 0;
  api_.rl_vi_start_inserting('i', 1, 1);
  api_.rl_vi_movement_mode(1, 'i');
  api_.rl_free_line_state();
  api_.rl_set_keymap(map);
}

int Gnu::Offset(size_t index) const { return static_cast<int>(OffsetOfIndex(Text(), index)); }

LineState Gnu::State() const {
  const std::string_view text = Text();
  LineState state;
  state.text = ToUtf16(text);
  state.cursor = Utf16Length(text.substr(0, std::max(*api_.rl_point, 0)));
  state.mark = Utf16Length(text.substr(0, std::max(*api_.rl_mark, 0)));
  state.region_active = api_.rl_mark_active_p && api_.rl_mark_active_p();
  state.searching = Nested() && Is(gnu::kSearching);
  if (Nested() && *api_.rl_display_prompt != *api_.rl_prompt) {
    state.message = *api_.rl_display_prompt;
  }
  return state;
}

std::optional<size_t> Gnu::EndOfLine(char last) const {
  const std::string_view text = Text();
  if (*api_.rl_point != *api_.rl_end || (last && (text.empty() || text.back() != last))) return {};
  return text.size();
}

bool Gnu::Nested() const {
  return (stop() == Stop::kInput || stop() == Stop::kTimeout) && Unsettled();
}

// A command such as yank-pop must not take the line to be as it left it.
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

void Gnu::SetMark(size_t index) { *api_.rl_mark = Offset(index); }

void Gnu::SetPrompt(const std::string& prompt) { api_.rl_set_prompt(prompt.c_str()); }

bool Gnu::Draw(bool afresh, size_t most_bytes) {
  if (!api_._rl_last_v_pos || !api_.rl_get_termcap("up")) return false;
  if (Text().size() > most_bytes || NeedsCare(Text())) return false;
  // A search can take words from history into its prompt, which is sent out unescaped.
  if (Is(gnu::kSearching) &&
      (HasControl(*api_.rl_display_prompt) || NeedsCare(*api_.rl_display_prompt))) {
    return false;
  }
  if (afresh) api_.rl_forced_update_display();
  api_.rl_redisplay();
  cursor_row_ = *api_._rl_last_v_pos;
  return true;
}

void Gnu::SetTerminal(const std::string& name) {
  terminal_ = name;
  *api_.rl_terminal_name = terminal_.c_str();
  // The library skips the terminal's description when it thinks that another draws.
  auto* deferred = std::exchange(*api_.rl_redisplay_function, api_.rl_redisplay);
  api_.rl_reset_terminal(terminal_.c_str());
  keymaps_.NoteChange();
  *api_.rl_redisplay_function = deferred;
}

// Two variables hold their true values only while settings change. A visible bell would sleep,
// and history-size would drop entries behind JavaScript's back; JavaScript applies both.
template <typename Change>
void Gnu::Configure(Change change) {
  StderrRedirect redirect(output_.file());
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
  // A macro that is still playing must go before the keymaps that it came from.
  ForgetTypedText();
  api_.rl_set_keymap(api_.rl_get_keymap_by_name("emacs"));
  keymaps_.Restore();
  originals_.fill(nullptr);
  vi_guards_.Install(keymaps_);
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

void Gnu::DefineCommand(int slot, const std::string& name) {
  originals_[slot] = Original(keymaps_.Define(name, kSlotTable<Slot>[slot]));
}

std::optional<std::string> Gnu::Variable(const std::string& name) const {
  if (strcasecmp(name.c_str(), "bell-style") == 0) return bell_style_;
  if (strcasecmp(name.c_str(), "history-size") == 0) return std::to_string(history_limit_);
  const char* value = api_.rl_variable_value(name.c_str());
  return value ? std::optional<std::string>(value) : std::nullopt;
}

void Gnu::DumpVariables() { api_.rl_variable_dumper(1); }
