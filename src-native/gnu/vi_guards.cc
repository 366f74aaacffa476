#include "vi_guards.h"

#include <string_view>

#include "../library.h"
#include "../unicode.h"

GnuViGuards* GnuViGuards::instance_ = nullptr;

void GnuViGuards::Install(GnuKeymaps& keymaps) {
  const auto guards = MakeSlotTable<Guard>(std::make_integer_sequence<int, kNames.size()>{});
  for (size_t index = 0; index < guards.size(); index++) {
    originals_[index] = keymaps.Define(kNames[index], guards[index]);
  }
}

void GnuViGuards::AfterCommand() {
  in_operator_ = false;
  // Left set by a repeat that was aborted, this makes every later operator skip its motion.
  if (api_._rl_vi_redoing) *api_._rl_vi_redoing = 0;
}

bool GnuViGuards::WantsMotion() const {
  return in_operator_ && (*api_.rl_readline_state & gnu::kNumericArgument);
}

bool GnuViGuards::IsMotionOrDigit(char key) {
  return std::string_view("0123456789 hlwWbBeE^$|%fFtT;,`").find(key) != std::string_view::npos;
}

// An operator inside another would free the state that they share.
int GnuViGuards::RunOperator(gnu::Command* original, int count, int key) {
  if (in_operator_) return 1;
  in_operator_ = true;
  const int result = original(count, key);
  in_operator_ = false;
  return result;
}

// In command mode a step past the end of the line turns back, and if the last character is broken
// or unknown to the C library (a new emoji) it turns too far, so a forward motion never ends.
// Outside that mode the step simply stops.
int GnuViGuards::RunForwardMotion(gnu::Command* original, int count, int key) {
  const int mode = *api_.rl_editing_mode;
  if (!IsAscii({*api_.rl_line_buffer, size_t(*api_.rl_end)}))
    *api_.rl_editing_mode = gnu::kEmacsMode;
  const int result = original(count, key);
  *api_.rl_editing_mode = mode;
  return result;
}
