#include "history.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace {

// With a second NUL, since the library's word splitter steps over one after a final backslash.
char* CopyLine(std::string_view text) {
  char* line = static_cast<char*>(malloc(text.size() + 2));
  if (line) memset(line + text.copy(line, text.size()), 0, 2);
  return line;
}

}  // namespace

gnu::HistoryState GnuHistory::State() const {
  gnu::HistoryState* allocated = api_.history_get_history_state();
  const gnu::HistoryState state = *allocated;
  api_.rl_free(allocated);
  return state;
}

void GnuHistory::Clear() { Drop(*api_.history_length); }

// add_history grows its array by fifty and formats a time for every entry, so it is slow in bulk.
void GnuHistory::Append(std::string_view entries, char terminator) {
  RestoreEdited();
  gnu::HistoryState history = State();
  const int needed = history.length + std::count(entries.begin(), entries.end(), terminator) + 1;
  if (needed > history.size) {
    history.size = needed + needed / 8;
    void* grown = realloc(history.entries, history.size * sizeof *history.entries);
    if (!grown) throw std::bad_alloc();
    history.entries = static_cast<gnu::HistoryEntry**>(grown);
  }
  // Before 8.2, replacing an entry copies its timestamp without a check for none.
  const bool stamped = strcmp(*api_.rl_library_version, "8.2") < 0;
  for (size_t end; (end = entries.find(terminator)) != entries.npos;
       entries.remove_prefix(end + 1)) {
    auto* entry = static_cast<gnu::HistoryEntry*>(malloc(sizeof(gnu::HistoryEntry)));
    char* line = entry ? CopyLine(entries.substr(0, end)) : nullptr;
    if (!line) break;
    *entry = {line, stamped ? strdup("") : nullptr, nullptr};
    history.entries[history.length++] = entry;
  }
  history.entries[history.length] = nullptr;
  history.offset = history.length;
  api_.history_set_history_state(&history);
}

void GnuHistory::Drop(size_t oldest) {
  RestoreEdited();
  gnu::HistoryState history = State();
  const int count = static_cast<int>(std::min<size_t>(oldest, history.length));
  if (count == 0) return;
  std::for_each_n(history.entries, count, api_.free_history_entry);
  std::copy(history.entries + count, history.entries + history.length + 1, history.entries);
  history.offset = history.length -= count;
  // Ctrl-O remembers an entry by its number, which must outlast the dropping of older ones.
  *api_.history_base = history.length > 0 ? *api_.history_base + count : 1;
  api_.history_set_history_state(&history);
}

void GnuHistory::AfterCommand() {
  const int left = std::exchange(position_, api_.where_history());
  for (int index : {left, position_}) {
    gnu::HistoryEntry* entry = index < 0 ? nullptr : api_.history_get(index + *api_.history_base);
    if (!entry) continue;
    // The list is not freed, since the library may still reach it some other way.
    entry->data = nullptr;
    visited_.try_emplace(index, entry->line);
  }
  // The line put aside for a visit to history has the same fault, after a search.
  gnu::HistoryEntry* aside =
      api_._rl_saved_line_for_history ? *api_._rl_saved_line_for_history : nullptr;
  if (!aside || !aside->data) return;
  for (gnu::Undo* undo = *api_.rl_undo_list; undo; undo = undo->next) {
    if (undo == aside->data) aside->data = nullptr;
  }
}

void GnuHistory::RestoreEdited() {
  for (const auto& [index, text] : visited_) {
    gnu::HistoryEntry* entry = api_.history_get(index + *api_.history_base);
    if (!entry) continue;
    entry->data = nullptr;
    char* original = text == entry->line ? nullptr : CopyLine(text);
    if (original) api_.rl_free(std::exchange(entry->line, original));
  }
  visited_.clear();
  position_ = -1;
}
