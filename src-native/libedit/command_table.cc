#include "command_table.h"

#include <dlfcn.h>

#include <algorithm>
#include <utility>

namespace {
// How many words after the line the keymaps may lie.
constexpr int kFarthest = 128;
}  // namespace

CommandTable::CommandTable(const libedit::Api& api, libedit::EditLine* editor, Function newest)
    : editor_(editor) {
  auto* words = reinterpret_cast<void**>(api.el_wline(editor) + 1);
  for (int offset = 0; offset < kFarthest && !maps_; offset++) {
    auto* maps = reinterpret_cast<Maps*>(words + offset);
    if (LooksRight(*maps) && maps->functions[maps->size - 1] == newest) maps_ = maps;
  }
  auto* state = reinterpret_cast<State*>(words);
  if (maps_ && state->has_count == 0 && state->count == 1) state_ = state;
}

bool CommandTable::LooksRight(const Maps& maps) {
  const auto is_in_a_library = [](const void* address) {
    Dl_info info;
    return dladdr(address, &info) != 0;
  };
  return maps.main && maps.current == maps.main && maps.vi_command != maps.main &&
         (maps.is_vi == 0 || maps.is_vi == 1) && maps.size > 0 && maps.size < 256 && maps.names &&
         maps.functions && std::all_of(maps.defaults, maps.defaults + 3, is_in_a_library);
}

std::optional<int> CommandTable::IndexOf(const std::wstring& name) const {
  for (int each = 0; maps_ && each < maps_->size; each++) {
    const Name& entry = maps_->names[each];
    if (entry.text && wcscmp(entry.text, name.c_str()) == 0) return entry.index;
  }
  return std::nullopt;
}

CommandTable::Function CommandTable::Replace(const std::wstring& name, Function function) {
  const std::optional<int> index = IndexOf(name);
  return index ? std::exchange(maps_->functions[*index], function) : nullptr;
}

void CommandTable::Run(const std::wstring& name) const {
  const std::optional<int> index = IndexOf(name);
  if (!index) return;
  if (state_) state_->this_command = static_cast<unsigned char>(*index);
  maps_->functions[*index](editor_, 0);
}

CommandTable::Function CommandTable::ViCommandFor(unsigned char key) const {
  return maps_ ? maps_->functions[maps_->vi_command[key]] : nullptr;
}

std::optional<int> CommandTable::TypedCount() const {
  return state_ && state_->has_count ? std::optional(state_->count) : std::nullopt;
}
