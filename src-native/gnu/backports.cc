#include "backports.h"

#include <algorithm>
#include <utility>

namespace {
constexpr size_t kDeepestMacro = 16;
}

void GnuBackports::Install() {
  const char* name = "operate-and-get-next";
  if (!api_.rl_named_function(name)) api_.rl_add_funmap_entry(name, OperateAndGetNext);
  if (api_.rl_named_function("vi-undo")) return;
  void* undo = api_.rl_get_keymap_by_name("vi-command")['u'].target;
  api_.rl_add_funmap_entry("vi-undo", reinterpret_cast<gnu::Command*>(undo));
}

int GnuBackports::OperateAndGetNext(int count, int key) {
  const gnu::Api& api = instance_->api_;
  instance_->next_entry_ =
      *api.rl_explicit_arg ? count : *api.history_base + api.where_history() + 1;
  return api.rl_newline(1, key);
}

void GnuBackports::BeforeLine() {
  const std::optional<int> number = std::exchange(next_entry_, std::nullopt);
  if (number) api_.rl_get_previous_history(*api_.history_base + api_.where_history() - *number, 0);
}

// Limits the nesting of macros, since 7.0 loops for ever on a macro that presses its own key.
void GnuBackports::AfterCommand() {
  if (*api_.rl_readline_version >= 0x0800) return;
  const char* playing = *api_.rl_executing_macro;
  if (!playing) return macros_.clear();
  macros_.erase(std::find(macros_.begin(), macros_.end(), playing), macros_.end());
  macros_.push_back(playing);
  if (macros_.size() <= kDeepestMacro + 1) return;
  macros_.clear();
  fputs("readline: macros are nested too deeply\n", *api_.rl_outstream);
  api_.rl_abort(1, gnu::kAbortKey);
}
