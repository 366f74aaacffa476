#pragma once

#include <string_view>

#include "api.h"

// GNU readline's history list, as a mirror of JavaScript's.
class GnuHistory {
 public:
  explicit GnuHistory(const gnu::Api& api) : api_(api) {}

  gnu::HistoryState State() const;
  void Clear(int first_number);
  void Append(std::string_view entries, char terminator);
  void Remove(int index, bool keeps_numbers);

  // The library hangs a recalled line's undo list on its entry while it goes on using that list,
  // and some keys (vi's ESC, a search) then free it, or leave it with two owners. This unhooks it.
  void AfterCommand();
  void AfterLine() { position_ = -1; }

 private:
  gnu::HistoryEntry* At(int index) const { return api_.history_get(index + *api_.history_base); }
  void UnhookCurrent();

  const gnu::Api& api_;
  // As they were after the command before.
  int position_ = -1;
  gnu::Undo* undo_list_ = nullptr;
};
