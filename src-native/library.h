#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "capture.h"
#include "fiber.h"
#include "unicode.h"

// Why the library has stopped. lib/native/addon.ts describes each, and numbers them the same way.
enum class Stop {
  kInput,
  kTimeout,
  kCommand,
  kLine,
  kEnd,
  kTooLong,
  kOutput,
  kComplete,
  kList,
  kBusy,
  kReady
};

// Indexes count UTF-16 units, as JavaScript does.
struct LineState {
  JsText text;
  size_t cursor = 0;
  size_t mark = 0;
  // Where the cursor is shown for a moment, to point at a matching bracket.
  std::optional<size_t> blink;
  bool region_active = false;
  bool searching = false;
  // The prompt that stands in for the program's during a search or an argument.
  std::optional<std::string> message;
  // What has been typed at that prompt, if it is a text of its own.
  std::optional<JsText> answer;
};

// The command at which the library has stopped.
struct Request {
  int slot = 0;
  int count = 1;
  // The count was typed.
  bool counted = false;
  // The command's last key, and those that it has read since.
  std::wstring keys;
};

// One line editor library. Its commands run on a fiber, and are parked if they want a key that has
// not come or an answer from JavaScript. The library thus never calls JavaScript, and JavaScript
// can never unwind through it.
class Library {
 public:
  virtual ~Library() = default;

  bool reading() const { return stop_ != Stop::kLine && stop_ != Stop::kEnd; }
  Stop stop() const { return stop_; }
  const Request& request() const { return request_; }
  int timeout_ms() const { return timeout_ms_; }
  JsText TakeLine() { return std::exchange(line_, {}); }

  // Starts a line, and stops before its first key. A secret line cannot be searched.
  void Start(const std::string& prompt, size_t limit, bool secret);
  // Goes on with `keys` in front of the unread ones; `answer` is for a parked command.
  Stop Run(std::string_view keys, std::string answer);
  // Runs one plain key. True if all it did was to add itself at the end of the line.
  bool Type(char key);
  // Tells a parked timeout that no key came.
  void Expire() { expired_ = stop_ == Stop::kTimeout; }
  std::string TakeUnread();
  // Backs out of any nested state, which may hold offsets into the line.
  void AbortPendingCommand();
  void Cancel();
  virtual std::string TakeOutput() { return output_.Take(); }

  virtual LineState State() const = 0;
  // Inside a key sequence, an argument or a search, where the next key is not a command.
  virtual bool Nested() const = 0;
  virtual void Insert(const std::string& text) = 0;
  virtual void Delete(size_t from, size_t to) = 0;
  virtual void SetCursor(size_t index) = 0;

  // Returns to the built-in bindings, under another program name.
  virtual void Reset(const std::string& name) = 0;
  // Runs one init line; what the library says about it is in the output.
  virtual void Parse(const std::string& line) = 0;

 protected:
  Library();

  // Makes the library ready for the first key of a line.
  virtual void Begin() = 0;
  // On the fiber: runs the library until no call of it is in flight. It stores a line in `line_`.
  virtual Stop Work() = 0;
  // The length of the line if the cursor is at its end and it ends in `last` (any, if NUL).
  virtual std::optional<size_t> EndOfLine(char last) const = 0;
  // Whether an edit from outside could upset the library as it is parked now.
  virtual bool HasPendingCommand() const = 0;

  bool on_fiber() const { return on_fiber_; }
  void Resume();
  void Park(Stop stop);
  // Parks with a question and returns JavaScript's answer; nothing while unwinding.
  std::optional<std::string> Ask(Stop stop, Request request);

  Capture output_;
  Stop stop_ = Stop::kEnd;
  std::string prompt_;
  JsText line_;
  std::string_view unread_;
  size_t limit_ = 0;
  int timeout_ms_ = 0;
  bool secret_ = false;
  bool expired_ = false;
  bool unwinding_ = false;
  bool cancelling_ = false;

 private:
  void Unwind();

  Fiber* fiber_;
  bool on_fiber_ = false;
  std::string input_;
  std::string answer_;
  Request request_;
};
