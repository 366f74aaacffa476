// The commands that JavaScript answers, and what they need of libedit.
#include "../unicode.h"
#include "libedit.h"

void Libedit::DefineCommand(int slot, const std::string& name) {
  if (!editor_) Reset("");
  const CommandTable::Function function = kSlotTable<Slot>[slot];
  if (slot >= kCommandSlots) {
    const CommandTable::Function before = table_.Replace(ToWide(name), function);
    if (before != function) originals_[slot] = before;
    return;
  }
  names_[slot] = ToWide(name);
  api_.el_wset(editor_, libedit::kAddFunction, names_[slot].c_str(), L"", function);
}

unsigned char Libedit::RunCommand(int slot, wint_t key) {
  if (slot >= kCommandSlots && (in_original_ || !NeedsTextCommands(Text())))
    return RunOriginal(slot, key);
  const bool typed = static_cast<wint_t>(last_key_) == key;
  const std::optional<int> count = table_.TypedCount();
  ClampCursor();
  last_key_ = 0;
  nested_ = false;
  sequence_ = Sequence::kNone;
  const std::optional<std::string> answer =
      AskAboutCommand({slot, count.value_or(1), count.has_value(), typed, std::wstring(1, key)});
  if (answer == kOriginal) {
    if (request().keys.size() > 1) api_.el_wpush(editor_, &request().keys.back());
    return RunOriginal(slot, key);
  }
  accepted_ = answer == "accept";
  if (accepted_) return libedit::kNewline;
  if (answer == "continue") return libedit::kKeepArgument;
  // Told of a move, libedit would take vi's cursor off an empty last line.
  return EndOfLine('\n') ? libedit::kDone : libedit::kCursorMoved;
}

unsigned char Libedit::RunOriginal(int slot, wint_t key) {
  if (!originals_[slot]) return libedit::kDone;
  const bool outer = std::exchange(in_original_, true);
  const unsigned char outcome = originals_[slot](editor_, key);
  in_original_ = outer;
  return outcome;
}

void Libedit::RunOwn(const wchar_t* name) {
  const bool outer = std::exchange(in_original_, true);
  table_.Run(name);
  in_original_ = outer;
}

std::optional<wchar_t> Libedit::ReadKey() {
  wchar_t key;
  const bool came = api_.el_wgetc(editor_, &key) == 1;
  nested_ = false;
  return came && !unwinding_ ? std::optional(key) : std::nullopt;
}

// The kill buffer can be reached only by way of the line, so this works past its end.
template <typename Action>
void Libedit::PastTheEnd(size_t room, Action work) {
  Reserve(room);
  const libedit::Line before = line();
  RunOwn(L"em-exchange-mark");
  wchar_t* mark = std::exchange(line().cursor, before.end);
  work(before.end - before.buffer);
  line().cursor = mark;
  RunOwn(L"em-set-mark");
  line() = before;
}

void Libedit::AddKill(const std::string& text, bool) {
  const std::wstring wide = ToWide(text);
  PastTheEnd(wide.size(), [&](size_t) {
    RunOwn(L"em-set-mark");
    api_.el_winsertstr(editor_, wide.c_str());
    RunOwn(L"em-copy-region");
  });
}

JsText Libedit::NewestKill() {
  JsText text;
  PastTheEnd(0, [&](size_t start) {
    RunOwn(L"em-yank");
    text = ToJs(Text().substr(start));
  });
  return text;
}

int Libedit::ViSlotOf(unsigned char key) const {
  const auto& slots = kSlotTable<Slot>;
  const auto found = std::find(slots.begin(), slots.end(), table_.ViCommandFor(key));
  return found == slots.end() ? -1 : static_cast<int>(found - slots.begin());
}
