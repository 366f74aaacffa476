#include "guards.h"

#include <cstring>
#include <string_view>

#include "../unicode.h"
#include "slots.h"

void GnuGuards::Install(GnuKeymaps& keymaps) {
  const auto guards = MakeSlotTable<Slot>(std::make_integer_sequence<int, std::size(kGuards)>{});
  for (size_t index = 0; index < guards.size(); index++) {
    if (!api_.rl_named_function(kGuards[index].first)) continue;
    originals_[index] = keymaps.Define(kGuards[index].first, guards[index]);
  }
}

void GnuGuards::AfterCommand() {
  in_operator_ = false;
  aside_.reset();
  // An aborted repeat leaves this flag set, which makes every later operator skip its motion.
  if (api_._rl_vi_redoing) *api_._rl_vi_redoing = 0;
}

bool GnuGuards::WantsMotion() const {
  return in_operator_ && (*api_.rl_readline_state & gnu::kNumericArgument);
}

bool GnuGuards::IsMotionOrDigit(char key) {
  return std::string_view("0123456789 hlwWbBeE^$|%fFtT;,`").find(key) != std::string_view::npos;
}

// An operator inside another would free the state that they share.
int GnuGuards::RunOperator(gnu::Command* original, int count, int key) {
  if (in_operator_) return 1;
  in_operator_ = true;
  const int result = original(count, key);
  in_operator_ = false;
  return result;
}

// In command mode a step past the end of the line turns back, and if the last character is broken
// or unknown to the C library (a new emoji) it turns too far, so a forward motion never ends.
// Outside that mode the step simply stops.
int GnuGuards::RunForwardMotion(gnu::Command* original, int count, int key) {
  const int mode = *api_.rl_editing_mode;
  if (!IsAscii({*api_.rl_line_buffer, size_t(*api_.rl_end)}))
    *api_.rl_editing_mode = gnu::kEmacsMode;
  const int result = original(count, key);
  *api_.rl_editing_mode = mode;
  return result;
}

// vi-complete starts with a forward motion that can hang too, so the cursor is moved first.
int GnuGuards::CompleteInVi(gnu::Command* original, int count, int key) {
  if (in_operator_) return 1;
  const char* line = *api_.rl_line_buffer;
  if (*api_.rl_end > 0 && !IsAscii({line + *api_.rl_end - 1, 1}))
    *api_.rl_point += strcspn(line + *api_.rl_point, " \t");
  return original(count, key);
}

// The kill ring cannot shrink, so wiping it leaves empty entries, which this steps over.
int GnuGuards::YankPop(gnu::Command* original, int count, int key) {
  if (*api_.rl_last_func == api_.rl_named_function("yank-pop")) *api_.rl_last_func = original;
  for (int tries = 0; tries < gnu::kKillRingSlots; tries++) {
    if (original(count, key) != 0 || *api_.rl_point != *api_.rl_mark) break;
  }
  return 0;
}

// In 7.0, replace mode's keymap has a command for "any other key", on which an unbound key loops.
int GnuGuards::Replace(gnu::Command* original, int count, int key) {
  const int result = original(count, key);
  const gnu::Keymap map = api_.rl_get_keymap(), inserting = api_.rl_get_keymap_by_name("vi-insert");
  map[gnu::kKeymapSize - 1] = {gnu::kIsFunction, nullptr};
  // The library recognises Ctrl-H as Backspace by its command's address, which a wrapper changes.
  if (inserting['\b'].target == inserting[0x7F].target) map['\b'] = map[0x7F];
  return result;
}

int GnuGuards::PutLineAside(gnu::Command* original, int count, int key) {
  if (in_operator_) return 1;
  aside_ = Line{{*api_.rl_line_buffer, size_t(*api_.rl_end)}, *api_.rl_point, *api_.rl_mark};
  return original(count, key);
}

const GnuGuards::Line* GnuGuards::line_aside() const {
  return aside_ && (*api_.rl_readline_state & gnu::kAsking) ? &*aside_ : nullptr;
}
