#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "capture.h"
#include "fiber.h"
#include "unicode.h"

// This is why the library has stopped. lib/native/addon.ts uses the same numbers, and describes all
// but kReady, which means that a new line has started and has read no key yet.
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
  // The prompt that replaces the program's during a search or a numeric argument.
  std::optional<std::string> message;
  // The text typed at that prompt, if the library reads it into the line buffer.
  std::optional<JsText> answer;
};

// The command at which the library has stopped.
struct Request {
  int slot = 0;
  int count = 1;
  // Whether the user typed the count.
  bool counted = false;
  // The command's last key, and those that it has read since.
  std::wstring keys;
};

// This base class of both libraries owns the fiber, the unread keys and the captured output.
// Commands run on the fiber, and are parked while they wait for a key or for JavaScript's answer.
// The library thus never calls JavaScript, and no exception can unwind through it.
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
  // Resumes the library with `keys` queued before the unread ones. `answer` is for a parked
  // command.
  Stop Run(std::string_view keys, std::string answer);
  // Runs one plain key. Returns true if it only appended itself to the line.
  bool Type(char key);
  // Tells a parked timeout that no key came.
  void Expire() { expired_ = stop_ == Stop::kTimeout; }
  std::string TakeUnread();
  // Aborts a half-typed command or a search, which may hold offsets into the line.
  void AbortPendingCommand();
  void Cancel();
  virtual std::string TakeOutput() { return output_.Take(); }

  virtual LineState State() const = 0;
  // Whether a key sequence, a numeric argument or a search is waiting for its next key.
  virtual bool Nested() const = 0;
  virtual void Insert(const std::string& text) = 0;
  virtual void Delete(size_t from, size_t to) = 0;
  virtual void SetCursor(size_t index) = 0;

  // Restores the default bindings, and sets the program name.
  virtual void Reset(const std::string& name) = 0;
  // Applies one line of an init file. Any error message goes to the output.
  virtual void Parse(const std::string& line) = 0;

 protected:
  Library();

  // Makes the library ready for the first key of a line.
  virtual void Begin() = 0;
  // Runs the library on the fiber until it must stop. A finished line is stored in `line_`.
  virtual Stop Work() = 0;
  // Returns the line's length if the cursor is at its end and it ends in `last` (anything, if NUL).
  virtual std::optional<size_t> EndOfLine(char last) const = 0;
  // Whether the library is parked inside a command, which an edit by JavaScript could corrupt.
  virtual bool HasPendingCommand() const = 0;

  bool on_fiber() const { return on_fiber_; }
  void Resume();
  void Park(Stop stop);
  // Parks with a request, and returns JavaScript's answer, or nullopt if the command is aborted.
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
