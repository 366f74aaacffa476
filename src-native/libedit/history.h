#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "api.h"

// The list that libedit walks, kept as UTF-8: a fraction of the size of libedit's own.
class LibeditHistory {
 public:
  void Clear();
  void Append(std::string_view entries, char terminator);
  void Drop(size_t oldest);
  // Answers libedit's history callback: 0, or -1 past either end. An entry is cut at `most`.
  int Move(int move, libedit::HistoryEvent* event, size_t most);
  size_t longest() const { return longest_; }

 private:
  std::string bytes_;
  std::deque<size_t> starts_;
  std::wstring current_;
  size_t position_ = 0;
  size_t longest_ = 0;
};
