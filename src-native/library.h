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
  // The key comes from the terminal, and is not being played back.
  bool typed = true;
  // The command's last key, and those that it has read since.
  std::wstring keys;
};

// One line editor library. Its commands run on a fiber, and are parked if they want a key that has
// not come or an answer from JavaScript. The library thus never calls JavaScript, and JavaScript
// can never unwind through it.
class Library {
 public:
  // The first slots are JavaScript's own commands. Each of the rest stands in front of one of the
  // library's, and stops only in a text of several lines or with characters that may be joined.
  static constexpr int kCommandSlots = 136;
  static constexpr int kSlots = kCommandSlots + 56;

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
  // Puts text in the kill ring, as if it had been killed from the line.
  virtual void AddKill(const std::string& text, bool backward) = 0;
  virtual JsText NewestKill() = 0;
  virtual bool InViCommandMode() const = 0;
  virtual void SetViCommandMode(bool on) = 0;
  // The slot that a key has in vi's command mode, or -1.
  virtual int ViSlotOf(unsigned char key) const = 0;

  // Returns to the built-in bindings, under another program name.
  virtual void Reset(const std::string& name) = 0;
  // Runs one init line; what the library says about it is in the output.
  virtual void Parse(const std::string& line) = 0;
  virtual void DefineCommand(int slot, const std::string& name) = 0;

  virtual void ClearHistory(int first_number) = 0;
  virtual void AppendHistory(std::string_view entries, char terminator) = 0;
  virtual void DropHistory(size_t oldest) = 0;

 protected:
  // A run of plain characters this long goes in at once, which keeps a paste linear.
  static constexpr size_t kBulkBytes = 256;
  // Answers of JavaScript: read another key; run the command that this one stands in front of.
  static constexpr std::string_view kMoreKeys = "?", kOriginal = "=";

  Library();

  // Makes the library ready for the first key of a line.
  virtual void Begin() = 0;
  // On the fiber: runs the library until no call of it is in flight. It stores a line in `line_`.
  virtual Stop Work() = 0;
  // The length of the line if the cursor is at its end and it ends in `last` (any, if NUL).
  virtual std::optional<size_t> EndOfLine(char last) const = 0;
  // Whether an edit from outside could upset the library as it is parked now.
  virtual bool HasPendingCommand() const = 0;
  // A further key for the running command.
  virtual std::optional<wchar_t> ReadKey() = 0;

  bool on_fiber() const { return on_fiber_; }
  void PutInFront(std::string_view keys);
  void Resume();
  void Park(Stop stop);
  // Parks with a question and returns JavaScript's answer; nothing while unwinding.
  std::optional<std::string> Ask(Stop stop, Request request);
  // As Ask, and reads further keys for as long as JavaScript wants them.
  std::optional<std::string> AskAboutCommand(Request request);
  // Whether the commands that stand in front of the library's must stop. Once so, always in a line.
  template <typename Text>
  bool NeedsTextCommands(Text text) {
    // In UTF-8, U+0300 starts with this byte.
    constexpr unsigned kFirstJoining = sizeof(text[0]) == 1 ? 0xCC : 0x300;
    using Unit = std::make_unsigned_t<typename Text::value_type>;
    const auto stops = [](Unit unit) { return unit == '\n' || unit >= kFirstJoining; };
    return needs_text_commands_ =
               needs_text_commands_ || std::any_of(text.begin(), text.end(), stops);
  }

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
  bool needs_text_commands_ = false;
};

// C callbacks carry no context, so each command slot needs a function of its own.
template <template <int> class Entry, int... kEach>
constexpr auto MakeSlotTable(std::integer_sequence<int, kEach...>) {
  return std::array{&Entry<kEach>::Call...};
}

template <template <int> class Entry>
constexpr auto kSlotTable =
    MakeSlotTable<Entry>(std::make_integer_sequence<int, Library::kSlots>{});
