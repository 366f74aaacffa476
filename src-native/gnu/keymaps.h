#pragma once

#include <array>
#include <list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "api.h"

// GNU readline has one set of keymaps and command names for the whole process. This class owns a
// snapshot of the defaults and restores it, so that each editor can have bindings of its own.
class GnuKeymaps {
 public:
  explicit GnuKeymaps(const gnu::Api& api) : api_(api) {}

  void Remember();
  void Restore();
  // Call after anything that may have added a keymap.
  void NoteChange() { maps_.clear(); }
  bool IsBound(std::string_view keys) const;
  void Redirect(gnu::Command* from, gnu::Command* to);
  // Makes `name`, and every key bound to it, call `function`. Returns the command it replaced.
  gnu::Command* Define(const std::string& name, gnu::Command* function);

 private:
  std::vector<gnu::Keymap> Reachable() const;
  gnu::NamedCommand* Find(const char* name) const;

  const gnu::Api& api_;
  std::vector<gnu::Keymap> maps_;
  std::map<gnu::Keymap, std::array<gnu::KeymapEntry, gnu::kKeymapSize>> pristine_;
  std::vector<std::pair<gnu::NamedCommand*, gnu::Command*>> replaced_;
  // The library cannot drop a name, so entries once added are used again.
  std::vector<gnu::NamedCommand*> added_;
  std::list<std::string> names_;
};
