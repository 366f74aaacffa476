#pragma once

#include <array>

#include "api.h"
#include "keymaps.h"

// Stands in front of those commands of GNU readline's vi mode that ordinary keys can make hang or
// corrupt memory.
class GnuViGuards {
 public:
  explicit GnuViGuards(const gnu::Api& api) : api_(api) { instance_ = this; }

  void Install(GnuKeymaps& keymaps);
  // The library is back at its command loop, perhaps by a longjmp out of an operator.
  void AfterCommand();

  // Whether d, c or y is running, and holds offsets into the line.
  bool in_operator() const { return in_operator_; }
  // After an operator's count the library takes any key for a motion, even another operator.
  bool WantsMotion() const;
  static bool IsMotionOrDigit(char key);

 private:
  static constexpr int kOperators = 3;
  static constexpr std::array kNames = {"vi-delete-to",    "vi-change-to",       "vi-yank-to",
                                        "vi-next-word",    "vi-end-word",        "vi-match",
                                        "vi-forward-word", "vi-forward-bigword", "vi-end-bigword"};

  template <int kIndex>
  struct Guard {
    static int Call(int count, int key) {
      gnu::Command* original = instance_->originals_[kIndex];
      return kIndex < kOperators ? instance_->RunOperator(original, count, key)
                                 : instance_->RunForwardMotion(original, count, key);
    }
  };

  int RunOperator(gnu::Command* original, int count, int key);
  int RunForwardMotion(gnu::Command* original, int count, int key);

  static GnuViGuards* instance_;
  const gnu::Api& api_;
  std::array<gnu::Command*, kNames.size()> originals_{};
  bool in_operator_ = false;
};
