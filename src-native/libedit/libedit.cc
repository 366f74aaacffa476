// A key comes here from library.cc, and is passed to libedit. With EL_UNBUFFERED, each el_wgets
// runs one command and returns.
#include "libedit.h"

#include <algorithm>

#include "../isolation.h"
#include "../unicode.h"

namespace {

// The size of several fixed buffers inside libedit.
constexpr size_t kFixedBuffer = 1024;
// No binding holds this key, so it ends any sequence that has begun.
constexpr wchar_t kUnboundKey = 0x82;

}  // namespace

void Libedit::Reset(const std::string& name) {
  UseUtf8Locale();
  libedit::EditLine* fresh = terminal_.OpenEditor(api_, name.c_str(), output_.file());
  if (editor_) api_.el_end(editor_);
  editor_ = fresh;
  const auto get_key = [](libedit::EditLine*, wchar_t* key) -> int {
    return instance_->NextKey(key);
  };
  const auto no_prompt = [](libedit::EditLine*) { return L""; };
  const auto hand_over = [](libedit::EditLine*, wint_t) -> unsigned char {
    instance_->handed_over_ = true;
    return libedit::kDone;
  };
  api_.el_wset(editor_, libedit::kEditMode, 1);
  api_.el_wset(editor_, libedit::kGetChar, +get_key);
  api_.el_wset(editor_, libedit::kPrompt, +no_prompt);
  api_.el_wset(editor_, libedit::kAddFunction, L"readline-native", L"", +hand_over);
  output_.Take();
}

void Libedit::Parse(const std::string& line) {
  if (!editor_) Reset("");
  if (line.size() >= kFixedBuffer - 16) {
    throw CodedError("ERR_INVALID_ARG_VALUE", "the binding is too long for libedit's 1 KB buffer");
  }
  DiscardDrawing();
  libedit::Tokenizer* tokenizer = api_.tok_winit(nullptr);
  int count = 0;
  const wchar_t** words = nullptr;
  // Only `bind` is run, since editrc's other commands use the terminal or libedit's own history.
  if (api_.tok_wstr(tokenizer, ToWide(line).c_str(), &count, &words) == 0 && count > 1 &&
      wcscmp(words[0], L"bind") == 0) {
    api_.el_wparse(editor_, count, words);
  }
  api_.tok_wend(tokenizer);
  kept_output_ += output_.Take();
}

// Returns whether libedit has rung the bell.
bool Libedit::DiscardDrawing() {
  const bool rang = output_.Take().find('\a') != std::string::npos;
  if (rang && kept_output_.empty()) kept_output_ = "\a";
  return rang;
}

std::string Libedit::TakeOutput() {
  DiscardDrawing();
  return std::exchange(kept_output_, {});
}

// Turning EL_UNBUFFERED on clears the line.
void Libedit::Begin() {
  api_.el_wset(editor_, libedit::kUnbuffered, 0);
  api_.el_wset(editor_, libedit::kUnbuffered, 1);
  stop_ = Stop::kInput;
}

Stop Libedit::Work() {
  while (!unwinding_ && !unread_.empty()) {
    int length = 0;
    api_.el_wgets(editor_, &length);
    keys_read_ = 0;
    DiscardDrawing();
    // Some commands leave the cursor outside the line, and the next would then copy from there.
    line().cursor = std::clamp(line().cursor, line().buffer, line().end);
    if (std::exchange(handed_over_, false)) return Stop::kCommand;
  }
  return cancelling_ ? Stop::kEnd : Stop::kInput;
}

// The first key starts the command. Any further one is the rest of its sequence, and may be
// awaited.
bool Libedit::NextKey(wchar_t* key) {
  // After a sequence with no binding, libedit rings and asks for a new command without returning.
  if (keys_read_ > 0 && DiscardDrawing()) return false;
  while (unread_.empty() && !unwinding_) Park(Stop::kInput);
  if (unwinding_ && keys_read_ > static_cast<int>(kFixedBuffer)) return false;
  *key = unwinding_ ? kUnboundKey : static_cast<wchar_t>(TakeCodePoint(unread_));
  keys_read_++;
  return true;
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
  if (!text.empty() && api_.el_winsertstr(editor_, ToWide(text).c_str()) != 0)
    throw std::bad_alloc();
}

// el_wdeletestr reads past the end of the buffer by as much as it deletes.
void Libedit::Delete(size_t from, size_t to) {
  const size_t start = OffsetOfIndex(Text(), from), end = OffsetOfIndex(Text(), to);
  if (start >= end) return;
  line().cursor -= std::clamp(Cursor(), start, end) - start;
  line().end = std::copy(line().buffer + end, line().end, line().buffer + start);
}

void Libedit::SetCursor(size_t index) {
  line().cursor = line().buffer + OffsetOfIndex(Text(), index);
}
