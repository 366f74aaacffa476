#pragma once

#include <array>
#include <optional>
#include <string>

#include "api.h"
#include "keymaps.h"

// Wraps the commands of GNU readline that ordinary keys can make hang, corrupt memory or misbehave,
// and owns the state that the wrappers share.
class GnuGuards {
 public:
  struct Line {
    std::string text;
    int point, mark;
  };

  explicit GnuGuards(const gnu::Api& api) : api_(api) { instance_ = this; }

  void Install(GnuKeymaps& keymaps);
  // Call this when the library is back in its command loop, even by a longjmp out of an operator.
  void AfterCommand();

  // Whether d, c or y is running, and holds offsets into the line.
  bool in_operator() const { return in_operator_; }
  // Whether an operator has read a count. The library then takes any key for a motion.
  bool WantsMotion() const;
  static bool IsMotionOrDigit(char key);
  // Returns the saved line, while the library's buffer holds the answer to a prompt of its own.
  const Line* line_aside() const;

 private:
  using Guard = int (GnuGuards::*)(gnu::Command* original, int count, int key);

  int RunOperator(gnu::Command* original, int count, int key);
  int RunForwardMotion(gnu::Command* original, int count, int key);
  int CompleteInVi(gnu::Command* original, int count, int key);
  int YankPop(gnu::Command* original, int count, int key);
  int Replace(gnu::Command* original, int count, int key);
  int PutLineAside(gnu::Command* original, int count, int key);

  static constexpr std::pair<const char*, Guard> kGuards[] = {
      {"vi-delete-to", &GnuGuards::RunOperator},
      {"vi-change-to", &GnuGuards::RunOperator},
      {"vi-yank-to", &GnuGuards::RunOperator},
      {"vi-next-word", &GnuGuards::RunForwardMotion},
      {"vi-end-word", &GnuGuards::RunForwardMotion},
      {"vi-match", &GnuGuards::RunForwardMotion},
      {"vi-forward-word", &GnuGuards::RunForwardMotion},
      {"vi-forward-bigword", &GnuGuards::RunForwardMotion},
      {"vi-end-bigword", &GnuGuards::RunForwardMotion},
      {"vi-complete", &GnuGuards::CompleteInVi},
      {"yank-pop", &GnuGuards::YankPop},
      {"vi-replace", &GnuGuards::Replace},
      {"vi-search", &GnuGuards::PutLineAside},
      {"non-incremental-forward-search-history", &GnuGuards::PutLineAside},
      {"non-incremental-reverse-search-history", &GnuGuards::PutLineAside},
      {"execute-named-command", &GnuGuards::PutLineAside},
  };

  template <int kIndex>
  struct Slot {
    static int Call(int count, int key) {
      return (instance_->*kGuards[kIndex].second)(instance_->originals_[kIndex], count, key);
    }
  };

  static inline GnuGuards* instance_;
  const gnu::Api& api_;
  std::array<gnu::Command*, std::size(kGuards)> originals_{};
  bool in_operator_ = false;
  std::optional<Line> aside_;
};
