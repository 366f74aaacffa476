#pragma once

#include <bitset>
#include <vector>

#include "../library.h"
#include "api.h"
#include "command_table.h"
#include "history.h"
#include "private_terminal.h"

// libedit.cc has the way of the keys and the line, and commands.cc the commands that JavaScript
// answers.
class Libedit final : public Library {
 public:
  explicit Libedit(const libedit::Api& api);

  // The bell is all that is kept of what libedit draws.
  std::string TakeOutput() override;
  LineState State() const override;
  bool Nested() const override { return nested_; }
  void Insert(const std::string& text) override;
  void Delete(size_t from, size_t to) override;
  void SetCursor(size_t index) override;
  void AddKill(const std::string& text, bool backward) override;
  JsText NewestKill() override;
  bool InViCommandMode() const override { return table_.InViCommandMode(); }
  void SetViCommandMode(bool on) override { RunOwn(on ? L"vi-command-mode" : L"vi-insert"); }
  int ViSlotOf(unsigned char key) const override;

  void Reset(const std::string& name) override;
  void Parse(const std::string& line) override;
  void DefineCommand(int slot, const std::string& name) override;

  void ClearHistory(int) override { history_.Clear(); }
  void AppendHistory(std::string_view entries, char terminator) override {
    history_.Append(entries, terminator);
  }
  void DropHistory(size_t oldest) override { history_.Drop(oldest); }

 private:
  template <int kSlot>
  struct Slot {
    static unsigned char Call(libedit::EditLine*, wint_t key) {
      return instance_->RunCommand(kSlot, key);
    }
  };

  static int GetChar(libedit::EditLine*, wchar_t* key);
  static const wchar_t* GetPrompt(libedit::EditLine*);
  static int GetHistory(void*, libedit::HistoryEvent* event, int move, ...);

  void Begin() override { Resume(); }
  Stop Work() override;
  // A pending count or vi operator cannot be seen from outside, so any key may have left one.
  bool HasPendingCommand() const override { return keys_since_settled_; }
  std::optional<size_t> EndOfLine(char last) const override;
  bool NextKey(wchar_t* key);
  std::optional<wchar_t> UnwindingKey();
  void RestartSearchPrompt();
  void InsertPlainRun();
  void ClampCursor();
  void SkipRestOfSequence();
  unsigned char RunCommand(int slot, wint_t key);
  unsigned char RunOriginal(int slot, wint_t key);
  void RunOwn(const wchar_t* name);
  std::optional<wchar_t> ReadKey() override;
  template <typename Action>
  void PastTheEnd(size_t room, Action work);
  void Reserve(size_t added);
  void MendLongLine();
  void DiscardDrawing();

  libedit::Line& line() const { return *api_.el_wline(editor_); }
  std::wstring_view Text() const { return {line().buffer, size_t(line().end - line().buffer)}; }
  size_t Cursor() const { return line().cursor - line().buffer; }

  static Libedit* instance_;
  const libedit::Api api_;
  libedit::EditLine* editor_ = nullptr;
  const PrivateTerminal terminal_;
  LibeditHistory history_;
  std::array<std::wstring, kCommandSlots> names_;
  CommandTable table_;
  std::array<CommandTable::Function, kSlots> originals_{};
  // A command that JavaScript stands in front of is running, and may run others.
  bool in_original_ = false;
  std::string kept_output_;
  int history_steps_ = 0;
  std::vector<std::wstring> long_lines_;

  // The stack frame from which libedit asks for a command; a nested state asks from deeper.
  void* command_frame_ = nullptr;
  bool nested_ = false;
  bool starting_ = false;
  bool accepted_ = false;
  bool keys_since_settled_ = false;
  int unwinding_keys_ = 0;
  // The keys since the command loop last asked.
  std::string command_keys_;
  // At vi's search prompt: the keys that opened it, and each one since.
  std::vector<std::string> prompt_keys_;
  enum class Sequence { kNone, kLead, kParameters } sequence_ = Sequence::kNone;

  // What the last key did, which is the only sign of whether keys insert themselves just now.
  wchar_t last_key_ = 0;
  size_t last_length_ = 0, last_cursor_ = 0;
  int inserted_in_a_row_ = 0;
  std::bitset<256> seen_inserting_;
};
