#pragma once

#include <optional>
#include <vector>

#include "api.h"

// What later versions of GNU readline do, for 7.0 and 8.0.
class GnuBackports {
 public:
  explicit GnuBackports(const gnu::Api& api) : api_(api) { instance_ = this; }

  void Install();
  void BeforeLine();
  // May leave by a longjmp.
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
