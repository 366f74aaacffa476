#pragma once

#include <string_view>

#include "api.h"

// Owns GNU readline's history list, which mirrors JavaScript's.
class GnuHistory {
 public:
  explicit GnuHistory(const gnu::Api& api) : api_(api) {}

  gnu::HistoryState State() const;
  void Clear(int first_number);
  void Append(std::string_view entries, char terminator);
  void Remove(int index, bool keeps_numbers);

  // The library stores a recalled line's undo list in its entry while it still uses that list. Some
  // keys (vi's ESC, a search) then free it, or leave it with two owners, so this detaches it.
  void AfterCommand();
  void AfterLine() { position_ = -1; }

 private:
  gnu::HistoryEntry* At(int index) const { return api_.history_get(index + *api_.history_base); }
  void UnhookCurrent();

  const gnu::Api& api_;
  // These are the history position and the undo list after the previous command.
  int position_ = -1;
  gnu::Undo* undo_list_ = nullptr;
};
