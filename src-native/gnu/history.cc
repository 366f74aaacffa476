#include "history.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <string>
#include <utility>

namespace {

// add_history grows its array by fifty and formats a time for every entry, so it is slow in bulk.
constexpr int kBulkEntries = 1000;

// The copy ends in two NULs, since the library's word splitter skips one after a final backslash.
char* CopyLine(std::string_view text) {
  char* line = static_cast<char*>(malloc(text.size() + 2));
  if (!line) throw std::bad_alloc();
  memset(line + text.copy(line, text.size()), 0, 2);
  return line;
}

bool Holds(const void* list, const void* step) {
  auto* undo = static_cast<const gnu::Undo*>(list);
  while (undo && undo != step) undo = undo->next;
  return undo;
}

}  // namespace

gnu::HistoryState GnuHistory::State() const {
  gnu::HistoryState* allocated = api_.history_get_history_state();
  const gnu::HistoryState state = *allocated;
  api_.rl_free(allocated);
  return state;
}

void GnuHistory::UnhookCurrent() {
  if (gnu::HistoryEntry* entry = At(api_.where_history())) entry->data = nullptr;
  position_ = -1;
}

void GnuHistory::Clear(int first_number) {
  UnhookCurrent();
  api_.rl_clear_history();
  // rl_clear_history leaves a freed pointer in the first slot, and a search ignores the length.
  if (gnu::HistoryEntry** entries = State().entries) entries[0] = nullptr;
  // Ctrl-O remembers an entry by its number.
  *api_.history_base = first_number;
}

void GnuHistory::Append(std::string_view entries, char terminator) {
  UnhookCurrent();
  const int count = std::count(entries.begin(), entries.end(), terminator);
  const auto next = [&] {
    const std::string_view entry = entries.substr(0, entries.find(terminator));
    entries.remove_prefix(entry.size() + 1);
    return entry;
  };
  if (count < kBulkEntries && entries.find(std::string{'\\', terminator}) == entries.npos) {
    for (int added = 0; added < count; added++) api_.add_history(std::string(next()).c_str());
    return api_.using_history();
  }
  gnu::HistoryState history = State();
  if (const int needed = history.length + count + 1; needed > history.size) {
    history.size = needed + needed / 8;
    void* grown = realloc(history.entries, history.size * sizeof *history.entries);
    if (!grown) throw std::bad_alloc();
    history.entries = static_cast<gnu::HistoryEntry**>(grown);
    api_.history_set_history_state(&history);
  }
  // Before 8.2, replacing an entry copies its timestamp without a check for none.
  const bool stamped = *api_.rl_readline_version < 0x0802;
  for (int added = 0; added < count; added++) {
    auto* entry = static_cast<gnu::HistoryEntry*>(malloc(sizeof(gnu::HistoryEntry)));
    if (!entry) throw std::bad_alloc();
    *entry = {CopyLine(next()), stamped ? strdup("") : nullptr, nullptr};
    history.entries[history.length++] = entry;
  }
  history.entries[history.offset = history.length] = nullptr;
  api_.history_set_history_state(&history);
}

void GnuHistory::Remove(int index, bool keeps_numbers) {
  if (index >= *api_.history_length) return;
  UnhookCurrent();
  if (auto* undo = static_cast<gnu::Undo*>(api_.free_history_entry(api_.remove_history(index)))) {
    std::swap(undo, *api_.rl_undo_list);
    api_.rl_free_undo_list();
    *api_.rl_undo_list = undo;
  }
  *api_.history_base += keeps_numbers;
  api_.using_history();
}

// A detached undo list is not freed, since the library may still hold another pointer to it.
void GnuHistory::AfterCommand() {
  const gnu::Undo* before = std::exchange(undo_list_, *api_.rl_undo_list);
  const int from = std::exchange(position_, api_.where_history());
  gnu::HistoryEntry* current = At(position_);
  gnu::HistoryEntry* left = from == position_ ? nullptr : At(from);
  gnu::HistoryEntry* aside =
      api_._rl_saved_line_for_history ? *api_._rl_saved_line_for_history : nullptr;
  if (current && current->data && !Holds(undo_list_, current->data)) current->data = nullptr;
  if (left && (left->data != before || Holds(undo_list_, left->data))) left->data = nullptr;
  if (!aside || !aside->data) return;
  if (Holds(undo_list_, aside->data) || (left && Holds(left->data, aside->data))) {
    aside->data = nullptr;
  }
}
