#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "../library.h"
#include "api.h"

// JavaScript's answer to Stop::kComplete. lib/native/addon.ts describes the fields.
struct Offer {
  size_t start;
  bool closes_quote, appends_space, sorts, lists_itself;
  std::string matches;
  std::optional<std::string> substitute, path;
  std::string special;
  bool in_quotes;
};

// Brings JavaScript's matches to GNU readline, which inserts, cycles through and lists them.
class GnuCompletion {
 public:
  // `ask` parks, and says whether the line is still as it was.
  GnuCompletion(const gnu::Api& api, std::function<bool(Stop, int)> ask)
      : api_(api), ask_(std::move(ask)) {}

  void Install();
  void Answer(Offer offer) { offer_ = std::move(offer); }
  // At Stop::kList: what the matches share and then each of them, with NULs between.
  std::string Listed() const;

 private:
  void Ask();
  char* FindWord();
  char** Attempt(const char* word);
  char* NextMatch();
  void List(char** matches, int longest);
  char* Quote(std::string_view name, char quote) const;

  static inline GnuCompletion* instance_;
  const gnu::Api& api_;
  std::function<bool(Stop, int)> ask_;
  std::optional<Offer> offer_;
  std::string_view unoffered_;
  char** listed_ = nullptr;
  char breaks_[2] = {};
  // Where the cursor was once JavaScript had been asked, until the library wants the matches.
  std::optional<int> point_;
};
