#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "../library.h"
#include "api.h"

// This is JavaScript's answer to Stop::kComplete. See `Offer` in lib/engine/engine.ts.
struct Offer {
  size_t start;
  bool closes_quote, appends_space, sorts, lists_itself;
  std::string matches;
  std::optional<std::string> substitute, path;
  std::string special;
  bool in_quotes;
};

// Owns GNU readline's completion hooks, and passes JavaScript's matches through them. The library
// then inserts, cycles through and lists the matches.
class GnuCompletion {
 public:
  // `ask` parks the library, and returns whether the line is unchanged afterwards.
  GnuCompletion(const gnu::Api& api, std::function<bool(Stop, int)> ask)
      : api_(api), ask_(std::move(ask)) {}

  void Install();
  void Answer(Offer offer) { offer_ = std::move(offer); }
  // At Stop::kList, returns the common prefix and then each match, all terminated by NULs.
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
  std::string_view remaining_matches_;
  char** listed_ = nullptr;
  char breaks_[2] = {};
  // This saves the cursor while FindWord has moved it, until the library asks for the matches.
  std::optional<int> point_;
};
