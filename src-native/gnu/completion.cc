#include "completion.h"

#include <cstring>

#include "../unicode.h"

namespace {
constexpr char kQuotes[] = "\"'";
}

void GnuCompletion::Install() {
  instance_ = this;
  *api_.rl_completion_word_break_hook = [] { return instance_->FindWord(); };
  *api_.rl_attempted_completion_function = [](const char* word, int, int) {
    return instance_->Attempt(word);
  };
  *api_.rl_filename_quoting_function = [](char* name, int, char* quote) {
    return instance_->Quote(name, *quote);
  };
}

void GnuCompletion::Ask() {
  offer_.reset();
  if (!ask_(Stop::kComplete, *api_.rl_completion_type)) offer_.reset();
  point_ = *api_.rl_point;
}

// A completer may say where its word starts, so it is asked before the library looks for one. The
// library scans back from the cursor, so the cursor is moved to that start. It is put on the
// character before if the library must see a break there, or a quote to close.
char* GnuCompletion::FindWord() {
  Ask();
  const std::string_view before(*api_.rl_line_buffer, *point_);
  const int start = offer_ ? OffsetOfIndex(before, offer_->start) : 0;
  const bool on_break =
      start > 0 && !offer_->in_quotes && (offer_->closes_quote || start == *point_);
  *api_.rl_point = start - on_break;
  breaks_[0] = on_break ? before[start - 1] : '\0';
  *api_.rl_completer_quote_characters = offer_ && offer_->in_quotes ? kQuotes : nullptr;
  return breaks_;
}

char** GnuCompletion::Attempt(const char* word) {
  // At the start of the line the library looks for no word.
  if (!point_) Ask();
  *api_.rl_point = *std::exchange(point_, std::nullopt);
  *api_.rl_attempted_completion_over = 1;
  // With no answer the bell is silenced too. Gnu::AfterCommand turns echoing on again.
  if (!offer_) return api_.rl_tty_set_echoing(0), nullptr;
  const auto list = [](char** matches, int, int longest) { instance_->List(matches, longest); };
  *api_.rl_completion_display_matches_hook = offer_->lists_itself ? +list : nullptr;
  *api_.rl_completion_append_character = offer_->appends_space ? ' ' : '\0';
  *api_.rl_sort_completion_matches = offer_->sorts;
  if (offer_->path) {
    *api_.rl_completer_quote_characters = kQuotes;
    *api_.rl_filename_quote_characters = offer_->special.c_str();
    return api_.rl_completion_matches(offer_->path->c_str(), api_.rl_filename_completion_function);
  }
  const std::string offered = std::move(offer_->matches);
  remaining_matches_ = offered;
  char** matches =
      api_.rl_completion_matches(word, [](const char*, int) { return instance_->NextMatch(); });
  if (matches && matches[1] && offer_->substitute) {
    api_.rl_free(std::exchange(matches[0], strdup(offer_->substitute->c_str())));
  }
  return matches;
}

char* GnuCompletion::NextMatch() {
  const size_t end = remaining_matches_.find('\0');
  if (end == remaining_matches_.npos) return nullptr;
  char* match = strdup(remaining_matches_.data());
  remaining_matches_.remove_prefix(end + 1);
  return match;
}

void GnuCompletion::List(char** matches, int longest) {
  listed_ = matches;
  const bool unchanged = ask_(Stop::kList, longest);
  listed_ = nullptr;
  // menu-complete would go on with offsets into the line as it was.
  if (unchanged || *api_.rl_completion_type != '%') return;
  api_.rl_tty_set_echoing(0);
  api_.rl_abort(1, gnu::kAbortKey);
}

std::string GnuCompletion::Listed() const {
  std::string all;
  for (char** match = listed_; match && *match; match++) all.append(*match).push_back('\0');
  return all;
}

char* GnuCompletion::Quote(std::string_view name, char quote) const {
  std::string quoted;
  for (const char byte : name) {
    if (!offer_ || offer_->special.find(byte) == std::string::npos) {
      quoted += byte;
    } else {
      quoted += quote == '\'' ? "'\\''" : std::string{'\\', byte};
    }
  }
  return strdup(quoted.c_str());
}
