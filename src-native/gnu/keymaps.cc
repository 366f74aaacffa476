#include "keymaps.h"

#include <strings.h>

#include <algorithm>
#include <utility>

using gnu::Keymap;

std::vector<Keymap> GnuKeymaps::Reachable() const {
  std::vector<Keymap> maps;
  for (const char* name : {"emacs", "emacs-meta", "emacs-ctlx", "vi-insert", "vi-command"}) {
    maps.push_back(api_.rl_get_keymap_by_name(name));
  }
  for (size_t next = 0; next < maps.size(); next++) {
    for (int key = 0; key < gnu::kKeymapSize; key++) {
      const gnu::KeymapEntry& entry = maps[next][key];
      if (entry.type != gnu::kIsKeymap || !entry.target) continue;
      auto child = static_cast<Keymap>(entry.target);
      if (std::find(maps.begin(), maps.end(), child) == maps.end()) maps.push_back(child);
    }
  }
  return maps;
}

gnu::NamedCommand* GnuKeymaps::Find(const char* name) const {
  for (gnu::NamedCommand** entry = *api_.funmap; *entry; entry++) {
    if (strcasecmp((*entry)->name, name) == 0) return *entry;
  }
  return nullptr;
}

bool GnuKeymaps::IsBound(std::string_view keys) const {
  gnu::KeymapEntry entry = {gnu::kIsKeymap, api_.rl_get_keymap()};
  for (const unsigned char key : keys) {
    if (entry.type != gnu::kIsKeymap || !entry.target) return false;
    entry = static_cast<Keymap>(entry.target)[key];
  }
  return entry.type != gnu::kIsKeymap && entry.target;
}

void GnuKeymaps::Remember() {
  for (Keymap map : Reachable()) std::copy_n(map, gnu::kKeymapSize, pristine_[map].begin());
}

void GnuKeymaps::Restore() {
  NoteChange();
  for (Keymap map : Reachable()) {
    for (int key = 0; key < gnu::kKeymapSize; key++) {
      if (map[key].type == gnu::kIsMacro) api_.rl_free(map[key].target);
    }
    if (!pristine_.count(map)) api_.rl_free(map);
  }
  for (auto& [map, entries] : pristine_) std::copy(entries.begin(), entries.end(), map);
  for (auto it = replaced_.rbegin(); it != replaced_.rend(); ++it) it->first->function = it->second;
  replaced_.clear();
  // An unused entry becomes a duplicate of the first command, since it cannot be removed.
  for (gnu::NamedCommand* entry : added_) *entry = ***api_.funmap;
  names_.clear();
}

void GnuKeymaps::Redirect(gnu::Command* from, gnu::Command* to) {
  if (maps_.empty()) maps_ = Reachable();
  for (Keymap map : maps_) {
    for (int key = 0; key < gnu::kKeymapSize; key++) {
      if (map[key].type == gnu::kIsFunction && map[key].target == reinterpret_cast<void*>(from)) {
        map[key].target = reinterpret_cast<void*>(to);
      }
    }
  }
}

gnu::Command* GnuKeymaps::Define(const std::string& name, gnu::Command* function) {
  if (gnu::NamedCommand* entry = Find(name.c_str())) {
    gnu::Command* before = std::exchange(entry->function, function);
    replaced_.emplace_back(entry, before);
    Redirect(before, function);
    return before;
  }
  const size_t used = names_.size();
  const char* kept = names_.emplace_back(name).c_str();
  if (used < added_.size()) {
    *added_[used] = {kept, function};
  } else {
    api_.rl_add_funmap_entry(kept, function);
    added_.push_back(Find(kept));
  }
  return nullptr;
}
