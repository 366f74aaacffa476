#include "libedit.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "../isolation.h"
#include "../unicode.h"
#include "shortcuts.h"

namespace {

// The size of several fixed buffers inside libedit.
constexpr size_t kFixedBuffer = 1024;
// lib/native sends this in place of the ESC that starts a terminal's key sequence.
constexpr wchar_t kSequenceLead = 0x80;
// lib/native binds this to nothing, and never lets it through from outside.
constexpr wchar_t kIdleKey = 0x81;
constexpr wchar_t kDelete = 0x7F;
// A search lets the event loop turn after this many steps through the history.
constexpr int kStepsAtOnce = 10'000;

}  // namespace

Libedit* Libedit::instance_ = nullptr;

Libedit::Libedit(const libedit::Api& api) : api_(api) {
  instance_ = this;
  Isolate(reinterpret_cast<void*>(api_.el_init), output_.file());
  InstallShortcuts(reinterpret_cast<void*>(api_.el_init));
}

void Libedit::Reset(const std::string& name) {
  libedit::EditLine* fresh = terminal_.OpenEditor(api_, name.c_str(), output_.file());
  if (editor_) api_.el_end(editor_);
  editor_ = fresh;
  seen_inserting_.reset();
  api_.el_wset(editor_, libedit::kEditMode, 1);
  api_.el_wset(editor_, libedit::kGetChar, GetChar);
  api_.el_wset(editor_, libedit::kPrompt, GetPrompt);
  api_.el_wset(editor_, libedit::kHistory, GetHistory, this);
  // Apple's libedit has no ed-ignore.
  const auto idle = +[](libedit::EditLine*, wint_t) -> unsigned char { return libedit::kDone; };
  api_.el_wset(editor_, libedit::kAddFunction, L"idle", L"", idle);
  table_ = CommandTable(api_, editor_, idle);
  originals_.fill(nullptr);
  output_.Take();
}

void Libedit::Parse(const std::string& line) {
  if (!editor_) Reset("");
  if (line.size() >= kFixedBuffer - 16) {
    throw CodedError("ERR_INVALID_ARG_VALUE", "libedit cannot take a binding this long");
  }
  DiscardDrawing();
  seen_inserting_.reset();
  libedit::Tokenizer* tokenizer = api_.tok_winit(nullptr);
  int count = 0;
  const wchar_t** words = nullptr;
  // The other commands reach for the terminal or for libedit's own kind of history.
  if (api_.tok_wstr(tokenizer, ToWide(line).c_str(), &count, &words) != 0) {
    kept_output_ += "unbalanced quotes\n";
  } else if (count > 1 && wcscmp(words[0], L"bind") == 0) {
    api_.el_wparse(editor_, count, words);
  }
  api_.tok_wend(tokenizer);
  kept_output_ += output_.Take();
}

void Libedit::DiscardDrawing() {
  if (output_.Take().find('\a') != std::string::npos && kept_output_.empty()) kept_output_ = "\a";
}

std::string Libedit::TakeOutput() {
  DiscardDrawing();
  return std::exchange(kept_output_, {});
}

// libedit has a callback mode only in its emulation of readline, so the whole read is parked.
Stop Libedit::Work() {
  command_frame_ = nullptr;
  starting_ = true;
  accepted_ = nested_ = keys_since_settled_ = false;
  inserted_in_a_row_ = last_key_ = 0;
  sequence_ = Sequence::kNone;
  int count = 0;
  const bool ended_by_newline = api_.el_wgets(editor_, &count) && !accepted_;
  std::wstring_view text = Text();
  if (ended_by_newline && !text.empty()) text.remove_suffix(1);
  line_ = ToJs(text);
  long_lines_.clear();
  return accepted_ || ended_by_newline ? Stop::kLine : Stop::kEnd;
}

// The first call comes when the line has been cleared and no key, nor macro, has been taken.
const wchar_t* Libedit::GetPrompt(libedit::EditLine*) {
  if (std::exchange(instance_->starting_, false)) instance_->Park(Stop::kReady);
  return L"";
}

int Libedit::GetChar(libedit::EditLine*, wchar_t* key) {
  Libedit& self = *instance_;
  void* frame = __builtin_frame_address(0);
  // Nested states ask from lower addresses, so the highest frame yet is the command loop's.
  self.command_frame_ = std::max(self.command_frame_, frame);
  self.nested_ = frame != self.command_frame_;
  return self.NextKey(key);
}

bool Libedit::NextKey(wchar_t* key) {
  if (!nested_) {
    ClampCursor();
    const bool inserted = last_key_ >= ' ' && Text().size() == last_length_ + 1 &&
                          Cursor() == last_cursor_ + 1 && Text()[last_cursor_] == last_key_;
    inserted_in_a_row_ = inserted ? inserted_in_a_row_ + 1 : 0;
    if (inserted && last_key_ < 256) seen_inserting_.set(last_key_);
    MendLongLine();
    SkipRestOfSequence();
    prompt_keys_.clear();
  } else if (prompt_keys_.empty() && Cursor() == 2 && (Text() == L"\n/ " || Text() == L"\n? ")) {
    prompt_keys_ = {command_keys_};
  }
  last_key_ = history_steps_ = 0;
  for (;;) {
    if (unwinding_) {
      if (!prompt_keys_.empty()) return false;
      if (const auto unwinder = UnwindingKey()) return *key = *unwinder, true;
      if (cancelling_) return false;
    } else if (!nested_ && Text().size() > limit_) {
      Park(Stop::kTooLong);
      continue;
    } else if (!unread_.empty()) {
      if (!nested_) InsertPlainRun();
      if (!unread_.empty()) break;
      continue;
    }
    Park(Stop::kInput);
  }
  if (!nested_) Reserve(0);
  const std::string_view before = unread_;
  *key = static_cast<wchar_t>(TakeCodePoint(unread_));
  const std::string_view bytes = before.substr(0, before.size() - unread_.size());
  if (!nested_) command_keys_.clear();
  if (prompt_keys_.empty()) {
    command_keys_ += bytes;
  } else if (*key == kDelete || *key == '\b') {
    return RestartSearchPrompt(), false;
  } else {
    prompt_keys_.emplace_back(bytes);
  }
  const bool parameter = *key >= 0x20 && *key < 0x40;
  sequence_ = *key == kSequenceLead                             ? Sequence::kLead
              : sequence_ == Sequence::kLead && *key == '['     ? Sequence::kParameters
              : sequence_ == Sequence::kParameters && parameter ? Sequence::kParameters
                                                                : Sequence::kNone;
  keys_since_settled_ = true;
  last_key_ = nested_ ? 0 : *key;
  last_length_ = Text().size();
  last_cursor_ = Cursor();
  return true;
}

// At vi's search prompt, Backspace keeps the character in Apple's libedit and runs out of the
// buffer. So the prompt is left, as an end of input does, and typed again without that key.
void Libedit::RestartSearchPrompt() {
  prompt_keys_.pop_back();
  std::string keys;
  for (const std::string& key : prompt_keys_) keys += key;
  PutInFront(keys);
}

// NUL is the one key that quoted-insert refuses. The idle key then ends a search. At the command
// loop it clears a pending count, operator or prefix.
std::optional<wchar_t> Libedit::UnwindingKey() {
  if (nested_) return ++unwinding_keys_ == 1 ? 0 : unwinding_keys_ == 2 ? kIdleKey : kDelete;
  unwinding_keys_ = 0;
  return std::exchange(keys_since_settled_, false) ? std::optional(kIdleKey) : std::nullopt;
}

// Some commands leave the cursor outside the line, such as vi's $ on an empty one, and the next
// would then copy from there.
void Libedit::ClampCursor() {
  line().end = std::max(line().end, line().buffer);
  line().cursor = std::clamp(line().cursor, line().buffer, line().end);
}

// libedit gives up on an unbound sequence half-way, and would insert the rest as text.
void Libedit::SkipRestOfSequence() {
  const Sequence reached = std::exchange(sequence_, Sequence::kNone);
  if (reached == Sequence::kNone || unread_.empty()) return;
  if (reached == Sequence::kLead) unread_.remove_prefix(1);
  while (!unread_.empty()) {
    const char32_t key = TakeCodePoint(unread_);
    if (key < 0x20 || key >= 0x40) return;
  }
}

// For each key typed before the end of the line, libedit lays the whole line out again.
void Libedit::InsertPlainRun() {
  if (unread_.size() < kBulkBytes || inserted_in_a_row_ < 2) return;
  size_t length = 0;
  for (std::string_view rest = unread_; !rest.empty();) {
    const char32_t key = TakeCodePoint(rest);
    if (key < 256 && !seen_inserting_[key]) break;
    length = unread_.size() - rest.size();
  }
  // At the end of the line overwriting looks like inserting, and then it is the same thing.
  Insert(std::string(unread_.substr(0, length)));
  unread_.remove_prefix(length);
}

// libedit reads past the line by as much as it deletes, refuses to yank or search without spare
// room, and keeps pointers across a recall in a search. So the buffer grows well ahead of need.
void Libedit::Reserve(size_t added) {
  const size_t longest_entry = std::min(history_.longest(), limit_);
  const size_t needed = 2 * (std::max(Text().size() + added, longest_entry) + kFixedBuffer);
  const auto capacity = [&] { return size_t(line().limit - line().buffer); };
  const size_t cursor = Cursor(), length = Text().size();
  // One character at the limit makes it double, with no need to fill what is there.
  for (size_t had = 0; capacity() < needed && capacity() > had && length < capacity();) {
    had = capacity();
    line().cursor = line().end = line().buffer + had - 1;
    api_.el_winsertstr(editor_, L" ");
    line().buffer[had - 1] = 0;
    line().cursor = line().buffer + cursor;
    line().end = line().buffer + length;
  }
}

int Libedit::GetHistory(void*, libedit::HistoryEvent* event, int move, ...) {
  Libedit& self = *instance_;
  if (++self.history_steps_ % kStepsAtOnce == 0) {
    if (!self.unwinding_) self.Park(Stop::kBusy);
    if (self.unwinding_) return --self.history_steps_, -1;
  }
  const std::wstring_view text = self.Text();
  auto& saved = self.long_lines_;
  if (move == libedit::kFirst && text.size() > kFixedBuffer && text[kFixedBuffer] != 0 &&
      std::find(saved.begin(), saved.end(), text) == saved.end()) {
    saved.emplace_back(text);
  }
  return self.history_.Move(move, event, self.limit_ + 1);
}

// On the way back from history libedit restores only the start of a long line, then NULs.
void Libedit::MendLongLine() {
  const std::wstring_view text = Text();
  if (text.size() <= kFixedBuffer || text[kFixedBuffer] != 0) return;
  for (auto saved = long_lines_.rbegin(); saved != long_lines_.rend(); ++saved) {
    if (saved->size() == text.size() &&
        saved->compare(0, kFixedBuffer, text, 0, kFixedBuffer) == 0) {
      std::copy(saved->begin(), saved->end(), line().buffer);
      return;
    }
  }
}

std::optional<size_t> Libedit::EndOfLine(char last) const {
  const std::wstring_view text = Text();
  if (Cursor() != text.size() || (last && (text.empty() || text.back() != last))) return {};
  return text.size();
}

LineState Libedit::State() const {
  LineState state;
  state.text = ToJs(Text());
  state.cursor = Utf16Length(Text().substr(0, Cursor()));
  return state;
}

void Libedit::Insert(const std::string& text) {
  size_t count = 0;
  for (std::string_view rest = text; !rest.empty(); count++) TakeCodePoint(rest);
  Reserve(count);
  libedit::Line& fields = line();
  if (fields.end + count >= fields.limit) throw std::bad_alloc();
  // Straight into the buffer, since a wide copy of a long paste takes as long as all the rest.
  std::copy_backward(fields.cursor, fields.end, fields.end + count);
  fields.end += count;
  for (std::string_view rest = text; !rest.empty();)
    *fields.cursor++ = static_cast<wchar_t>(TakeCodePoint(rest));
}

// el_deletestr would put the text in vi's yank buffer.
void Libedit::Delete(size_t from, size_t to) {
  const size_t start = OffsetOfIndex(Text(), from), end = OffsetOfIndex(Text(), to);
  if (start >= end) return;
  line().cursor -= std::clamp(Cursor(), start, end) - start;
  line().end = std::copy(line().buffer + end, line().end, line().buffer + start);
}

void Libedit::SetCursor(size_t index) {
  line().cursor = line().buffer + OffsetOfIndex(Text(), index);
}
