#include "history.h"

#include <algorithm>

#include "../unicode.h"

void LibeditHistory::Clear() { *this = {}; }

void LibeditHistory::Append(std::string_view entries, char terminator) {
  size_t start = bytes_.size();
  bytes_.append(entries);
  for (size_t end; (end = bytes_.find(terminator, start)) != bytes_.npos; start = end + 1) {
    bytes_[end] = '\0';
    starts_.push_back(start);
    longest_ = std::max(longest_, end - start);
  }
}

void LibeditHistory::Drop(size_t oldest) {
  if (oldest >= starts_.size()) return Clear();
  starts_.erase(starts_.begin(), starts_.begin() + oldest);
  const size_t dead = starts_.front();
  if (dead < bytes_.size() / 2) return;
  bytes_.erase(0, dead);
  for (size_t& start : starts_) start -= dead;
}

int LibeditHistory::Move(int move, libedit::HistoryEvent* event, size_t most) {
  // libedit calls the newest entry the first. A step past the oldest wraps to a huge number.
  const size_t target = move == libedit::kFirst      ? starts_.size() - 1
                        : move == libedit::kLast     ? 0
                        : move == libedit::kNext     ? position_ - 1
                        : move == libedit::kPrevious ? position_ + 1
                                                     : starts_.size();
  if (target >= starts_.size()) return -1;
  position_ = target;
  current_.clear();
  for (std::string_view rest = &bytes_[starts_[target]]; !rest.empty() && current_.size() < most;) {
    current_.push_back(static_cast<wchar_t>(TakeCodePoint(rest)));
  }
  // libedit trims a final newline or space from what it recalls, so it gets one to trim.
  if (!current_.empty() && (current_.back() == ' ' || current_.back() == '\n')) current_ += L' ';
  *event = {static_cast<int>(target + 1), current_.c_str()};
  return 0;
}
