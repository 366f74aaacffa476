// A key comes here from binding.cc, and waits in `unread_` until gnu/callback.cc or
// libedit/libedit.cc reads it on the fiber.
#include "library.h"

#include "isolation.h"

Library::Library()
    : fiber_(new Fiber([this] {
        for (;;) Park(Work());
      })) {}

void Library::Start(const std::string& prompt, size_t limit, bool secret) {
  prompt_ = prompt;
  limit_ = limit;
  secret_ = secret;
  unwinding_ = cancelling_ = expired_ = false;
  UseUtf8Locale();
  Begin();
}

Stop Library::Run(std::string_view keys, std::string answer) {
  if (!keys.empty()) unread_ = input_ = std::string(keys).append(unread_);
  answer_ = std::move(answer);
  Resume();
  return stop_;
}

bool Library::Type(char key) {
  const auto plain_end = [&](char last) {
    return stop_ == Stop::kInput && !Nested() ? EndOfLine(last) : std::nullopt;
  };
  const std::optional<size_t> before = plain_end('\0');
  Run({&key, 1}, {});
  return before && plain_end(key) == *before + 1;
}

std::string Library::TakeUnread() {
  std::string rest(std::exchange(unread_, {}));
  input_.clear();
  return rest;
}

void Library::AbortPendingCommand() {
  const bool wants_key = stop_ == Stop::kInput || stop_ == Stop::kTimeout;
  if (stop_ == Stop::kBusy || (wants_key && HasPendingCommand())) Unwind();
}

void Library::Cancel() {
  cancelling_ = true;
  while (reading()) Unwind();
  line_ = {};
}

void Library::Unwind() {
  unwinding_ = true;
  Resume();
  unwinding_ = false;
  TakeOutput();
}

void Library::Resume() {
  on_fiber_ = true;
  fiber_->Resume();
  on_fiber_ = false;
}

void Library::Park(Stop stop) {
  stop_ = stop;
  fiber_->Yield();
}

std::optional<std::string> Library::Ask(Stop stop, Request request) {
  if (unwinding_) return std::nullopt;
  request_ = std::move(request);
  Park(stop);
  return unwinding_ ? std::nullopt : std::optional(std::exchange(answer_, {}));
}
