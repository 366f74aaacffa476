#pragma once

#include <optional>
#include <vector>

#include "api.h"

// Adds to GNU readline 7.0 and 8.0 the commands and the macro limit of later versions.
class GnuBackports {
 public:
  explicit GnuBackports(const gnu::Api& api) : api_(api) { instance_ = this; }

  void Install();
  void BeforeLine();
  // This may exit by a longjmp.
  void AfterCommand();

 private:
  static int OperateAndGetNext(int count, int key);

  static inline GnuBackports* instance_;
  const gnu::Api& api_;
  // The number of the history entry that the next line starts with.
  std::optional<int> next_entry_;
  // The macros that are playing, each inside the one before.
  std::vector<const char*> macros_;
};
