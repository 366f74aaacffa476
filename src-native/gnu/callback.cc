// A key comes here from library.cc, and is passed to GNU readline's rl_callback_read_char. The
// finished line arrives in the handler that Begin installs.
#include <algorithm>
#include <cstring>

#include "../unicode.h"
#include "gnu.h"

namespace {

constexpr int kEscape = 0x1B;
// A run of plain characters this long is inserted in one call, which keeps a paste linear.
constexpr size_t kBulkBytes = 256;
constexpr int kBlinkMs = 500;
constexpr int kLargeHistory = 50'000;

bool IsContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

}  // namespace

void Gnu::Begin() {
  cursor_row_ = 0;
  needs_text_commands_ = false;
  ending_.reset();
  if (in_call_) {
    api_.rl_set_prompt(prompt_.c_str());
    return Resume();
  }
  api_.rl_callback_handler_install(prompt_.c_str(), [](char* line) { instance_->OnLine(line); });
  stop_ = Stop::kReady;
}

Stop Gnu::Work() {
  while (!ending_) {
    if (const std::optional<Stop> stop = BetweenCommands()) return *stop;
    // Without this flag the call runs one whole command, just as the blocking readline() would.
    // With it, keyseq-timeout, macros, counts and the pager all behave differently.
    *api_.rl_readline_state &= ~gnu::kCallback;
    in_call_ = key_is_due_ = true;
    api_.rl_callback_read_char();
    in_call_ = false;
  }
  return *ending_;
}

void Gnu::OnLine(char* line) {
  history_.AfterLine();
  if (cancelling_) FreeLineState();
  if (line) line_ = ToJs(line);
  ending_ = line ? Stop::kLine : Stop::kEnd;
  api_.rl_free(line);
  // The rest of a macro, or a key that was read ahead, belongs to the next line. The library starts
  // that line as soon as this handler returns, so the handler parks until the next read.
  if (!cancelling_ && (Is(gnu::kMacroOrPendingInput) || read_ahead_)) return Park(*ending_);
  api_.rl_callback_handler_remove();
}

// rl_free_line_state ends a macro but leaves its flag, on which rl_callback_read_char would loop.
void Gnu::FreeLineState() {
  api_.rl_free_line_state();
  *api_.rl_readline_state &= ~gnu::kPlayingMacro;
}

// Returns the reason to stop before the next command, if there is one.
std::optional<Stop> Gnu::BetweenCommands() {
  TidyAfterCommand();
  if (cancelling_) return std::nullopt;
  if (unwinding_) return Stop::kInput;
  if (!output_.Empty()) return Stop::kOutput;
  if (Text().size() > limit_) return Stop::kTooLong;
  // quoted-insert takes one byte. In vi's command mode the rest would never follow it.
  while (*api_.rl_last_func == api_.rl_quoted_insert && !unread_.empty() &&
         IsContinuationByte(unread_.front()) && !InsertsItself(unread_.front())) {
    api_.rl_insert(1, static_cast<unsigned char>(unread_.front()));
    unread_.remove_prefix(1);
  }
  if (unread_.empty()) return Stop::kInput;
  if (std::exchange(edited_, false)) *api_.rl_last_func = nullptr;
  if (std::exchange(pasted_, false)) api_.rl_deactivate_mark();
  InsertPlainRun();
  return std::nullopt;
}

int Gnu::NextKey() {
  read_ahead_ = !Is(gnu::kReadingCommand);
  if (read_ahead_) {
    // One key of a search may scan the whole history, so the event loop may run between keys.
    const bool is_slow = Is(gnu::kSearching) && *api_.history_length > kLargeHistory;
    if (is_slow && !unwinding_ && !unread_.empty() && !IsContinuationByte(unread_.front()))
      Park(Stop::kBusy);
    while (unread_.empty() && !unwinding_ && !(secret_ && Is(gnu::kSearching))) Park(Stop::kInput);
    if (const std::optional<int> key = KeyToAbort()) return *key;
  } else {
    // After a macro or an abort, the library asks for the next command without having returned.
    if (!std::exchange(key_is_due_, false)) {
      while (const std::optional<Stop> stop = BetweenCommands()) Park(*stop);
    }
    if (cancelling_) return api_.rl_newline(1, '\n'), gnu::kReadError;
  }
  last_key_ = static_cast<unsigned char>(unread_.front());
  unread_.remove_prefix(1);
  return last_key_;
}

// Returns the key that aborts the running command, if it must be aborted.
std::optional<int> Gnu::KeyToAbort() {
  // A search that reads EOF leaves its prompt behind; one that reads the abort key does not.
  if (Is(gnu::kSearching) && (unwinding_ || secret_)) return gnu::kAbortKey;
  if (guards_.WantsMotion() && (unwinding_ || !GnuGuards::IsMotionOrDigit(unread_.front()))) {
    if (!unwinding_) unread_.remove_prefix(1);
    // 8.3 refuses such a key by itself, and an abort would leave the count's prompt behind.
    if (*api_.rl_readline_version >= 0x0803) return gnu::kAbortKey;
    api_.rl_abort(1, gnu::kAbortKey);
  }
  if (!unwinding_) return std::nullopt;
  return Is(gnu::kCompleting) ? 'n' : EOF;
}

int Gnu::KeyIsComing() {
  // 8.3 inserts the bytes of a character one by one, unless this hook reports that more are coming.
  if (*api_.rl_readline_version >= 0x0803 && last_key_ >= 0x80 && !unread_.empty() &&
      IsContinuationByte(unread_.front()) && !Is(gnu::kRecordingMacro)) {
    return true;
  }
  const int microseconds = api_.rl_set_keyboard_input_timeout(-1);
  // The library's type-ahead shortcut edits differently, so chunking would change the line.
  return (microseconds > 0 || last_key_ == kEscape) && AwaitKey(microseconds / 1000);
}

bool Gnu::AwaitKey(int timeout_ms) {
  timeout_ms_ = timeout_ms;
  while (unread_.empty() && timeout_ms > 0 && !unwinding_ && !expired_) Park(Stop::kTimeout);
  return !std::exchange(expired_, false) && !unwinding_ && !unread_.empty();
}

// The library calls this to redraw, which is deferred to Draw, once for each chunk of input. The
// call is also the only sign that a macro's command has ended, or that a matching bracket blinks.
void Gnu::OnRedisplay() {
  if (!on_fiber()) return;
  if (Is(gnu::kSearching)) SetRuboutUnwrapped(true);
  if (!Is(gnu::kSearching | gnu::kDispatching)) {
    AfterCommand();
    return backports_.AfterCommand();
  }
  const gnu::KeymapEntry& running = (*api_.rl_executing_keymap)[*api_.rl_executing_key];
  if (running.target != reinterpret_cast<void*>(api_.rl_insert_close)) return;
  if (!after_bracket_) {
    after_bracket_ = *api_.rl_point;
  } else if (*api_.rl_point < *after_bracket_ && !Is(gnu::kMacroOrPendingInput)) {
    AwaitKey(kBlinkMs);
  }
}

void Gnu::AfterCommand() {
  history_.AfterCommand();
  after_bracket_.reset();
  SetRuboutUnwrapped(false);
  in_original_ = false;
  has_killed_ |= *api_._rl_last_command_was_kill != 0;
  // In vi's command mode the library takes the cursor off the end of the text.
  if (std::exchange(on_empty_last_line_, false)) *api_.rl_point = *api_.rl_end;
  api_.rl_tty_set_echoing(1);
  // Some commands continue from the one before, which they know by its address.
  gnu::Command* ran = std::exchange(next_command_, nullptr);
  if (ran && *api_.rl_last_func) *api_.rl_last_func = ran;
}

// An aborted command can leave its flags set.
void Gnu::TidyAfterCommand() {
  *api_.rl_readline_state &= ~(gnu::kUnfinished | gnu::kDispatching | gnu::kCompleting);
  guards_.AfterCommand();
  AfterCommand();
  if (*api_.rl_last_func != api_.rl_insert) RepairLength();
}

// The library can restore a length that no longer holds: after vi's . has repeated an operator with
// a motion that replaces the line, and on 7.0 after a search.
void Gnu::RepairLength() {
  const int end = static_cast<int>(strnlen(*api_.rl_line_buffer, std::max(*api_.rl_end, 0)));
  (*api_.rl_line_buffer)[*api_.rl_end = end] = '\0';
  *api_.rl_point = std::clamp(*api_.rl_point, 0, end);
  if (*api_.rl_editing_mode != gnu::kEmacsMode) *api_.rl_mark = std::clamp(*api_.rl_mark, 0, end);
}

bool Gnu::InsertsItself(unsigned char key) const {
  const gnu::KeymapEntry& entry = api_.rl_get_keymap()[key];
  return key && entry.type == gnu::kIsFunction &&
         entry.target == reinterpret_cast<void*>(api_.rl_insert);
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
