// This file runs the commands that JavaScript defines or wraps, and the library calls they need.
#include <algorithm>

#include "../unicode.h"
#include "gnu.h"

namespace {
// These answers from JavaScript mean "read another key" and "run the wrapped command".
constexpr std::string_view kMoreKeys = "?", kOriginal = "=";
}  // namespace

// Whether the text has a newline, or a character past Latin-1, which JavaScript must then look at.
// Stays true until the line ends.
bool Gnu::NeedsTextCommands() {
  // In UTF-8, U+0100 starts with 0xC4.
  const auto stops = [](unsigned char byte) { return byte == '\n' || byte >= 0xC4; };
  const std::string_view text = Text();
  return needs_text_commands_ =
             needs_text_commands_ || std::any_of(text.begin(), text.end(), stops);
}

// As Ask, and reads further keys for as long as JavaScript wants them.
std::optional<std::string> Gnu::AskAboutCommand(Request request) {
  for (;;) {
    std::optional<std::string> answer = Ask(Stop::kCommand, request);
    if (answer != kMoreKeys) return answer;
    const std::optional<wchar_t> key = ReadKey();
    if (!key) return std::nullopt;
    request.keys += *key;
  }
}

void Gnu::DefineCommand(int slot, const std::string& name) {
  gnu::Command* before = keymaps_.Define(name, kSlotTable<Slot>[slot]);
  originals_[slot] = Original(before);
}

gnu::Command* Gnu::Original(gnu::Command* function) const {
  const auto first = kSlotTable<Slot>.begin(), last = first + kCommandSlots;
  const auto found = std::find(first, last, function);
  return found == last ? function : originals_[found - first];
}

// Asks JavaScript to run a slot's command. The answer names the library's command to run next.
int Gnu::RunCommand(int slot, int count, int key) {
  if (slot >= kCommandSlots && (in_original_ || guards_.in_operator() || !NeedsTextCommands())) {
    return RunOriginal(slot, count, key);
  }
  gnu::Command* next = originals_[slot];
  // As a vi motion, a command must only move: the operator holds offsets into the line.
  if (guards_.in_operator()) return next && GnuGuards::IsMotionOrDigit(key) ? next(count, key) : 0;
  RepairLength();
  bool declined;
  {
    // The library may longjmp out of `next`, past any destructor still to run.
    const std::optional<std::string> answer =
        AskAboutCommand({slot, count, *api_.rl_explicit_arg != 0, std::wstring(1, key)});
    declined = answer == kOriginal;
    next = next_command_ = answer ? Original(api_.rl_named_function(answer->c_str())) : nullptr;
  }
  if (std::exchange(edited_, false)) *api_.rl_last_func = nullptr;
  if (declined) {
    if (request().keys.size() > 1) api_.rl_execute_next(std::min<int>(request().keys.back(), 0x7F));
    return RunOriginal(slot, count, key);
  }
  on_empty_last_line_ = !next && EndOfLine('\n');
  return next ? next(count, key) : 0;
}

int Gnu::RunOriginal(int slot, int count, int key) {
  if (!originals_[slot]) return 1;
  const bool outer = std::exchange(in_original_, true);
  const int result = originals_[slot](count, key);
  in_original_ = outer;
  next_command_ = originals_[slot];
  return result;
}

std::optional<wchar_t> Gnu::ReadKey() {
  std::string bytes;
  for (int left = 1; left > 0; left--) {
    const int byte = api_.rl_read_key();
    if (byte < 0 || unwinding_) return std::nullopt;
    if (bytes.empty()) left += (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
    bytes += static_cast<char>(byte);
  }
  return ToWide(bytes).front();
}

// A search recognises Backspace by the address of rl_rubout, so its wrapper is unbound meanwhile.
void Gnu::SetRuboutUnwrapped(bool unwrapped) {
  if (unwrapped == (rubout_wrapper_ != nullptr)) return;
  if (!unwrapped) return keymaps_.Redirect(api_.rl_rubout, std::exchange(rubout_wrapper_, nullptr));
  const auto found =
      std::find(originals_.begin() + kCommandSlots, originals_.end(), api_.rl_rubout);
  if (found == originals_.end()) return;
  rubout_wrapper_ = kSlotTable<Slot>[found - originals_.begin()];
  keymaps_.Redirect(rubout_wrapper_, api_.rl_rubout);
}

// Runs `work` at the end of the line and undoes it, since only edits can reach the kill ring.
template <typename Action>
void Gnu::WithTemporaryEdit(Action work) {
  const int point = *api_.rl_point, mark = *api_.rl_mark;
  api_.rl_begin_undo_group();
  work(*api_.rl_point = *api_.rl_end);
  api_.rl_end_undo_group();
  api_.rl_do_undo();
  *api_.rl_point = point;
  *api_.rl_mark = mark;
}

void Gnu::AddKill(const std::string& text, bool backward) {
  WithTemporaryEdit([&](int start) {
    InsertText(text);
    api_.rl_kill_text(backward ? *api_.rl_end : start, backward ? start : *api_.rl_end);
  });
}

JsText Gnu::NewestKill() {
  JsText text;
  // With nothing to yank, the library would longjmp.
  if (!has_killed_) return text;
  WithTemporaryEdit([&](int start) {
    api_.rl_yank(1, 0);
    text = ToJs(Text().substr(start));
  });
  return text;
}

bool Gnu::InViCommandMode() const {
  return api_.rl_get_keymap() == api_.rl_get_keymap_by_name("vi-command");
}

void Gnu::SetViCommandMode(bool on) {
  if (on)
    api_.rl_vi_movement_mode(1, 'i');
  else
    api_.rl_vi_start_inserting('i', 1, 1);
}

int Gnu::ViSlotOf(unsigned char key) const {
  const gnu::KeymapEntry& entry = api_.rl_get_keymap_by_name("vi-command")[key];
  const auto& slots = kSlotTable<Slot>;
  const auto found =
      std::find(slots.begin(), slots.end(), reinterpret_cast<gnu::Command*>(entry.target));
  return found == slots.end() ? -1 : static_cast<int>(found - slots.begin());
}
