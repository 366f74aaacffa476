#pragma once

#include <map>
#include <string>
#include <string_view>

#include "api.h"

// GNU readline's history list, as a mirror of JavaScript's.
//
// The library hangs a recalled line's undo list on its entry while it goes on using and freeing
// that list, and some keys (vi's ESC, a search) then leave the entry pointing at freed memory.
// So no entry keeps an undo list here, and edited entries get their text back when a line ends.
class GnuHistory {
 public:
  explicit GnuHistory(const gnu::Api& api) : api_(api) {}

  gnu::HistoryState State() const;
  void Clear();
  void Append(std::string_view entries, char terminator);
  void Drop(size_t oldest);

  void AfterCommand();
  void RestoreEdited();

 private:
  const gnu::Api& api_;
  // The text that each entry visited during this line had at first.
  std::map<int, std::string> visited_;
  int position_ = -1;
};
