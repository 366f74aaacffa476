#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

// Makes each of `signals` write `farewell` to `output` and restore the terminal's modes before
// it ends the process. This works even while JavaScript is busy or blocked.
// The modes are libuv's to restore if `input` is -1; other runtimes than Node have no libuv.
void GuardTerminal(int input, int output, const std::string& farewell,
                   const std::vector<int>& signals);
void ReleaseTerminal();

// Whether `fd` has input or has ended. A signal, or `timeout_ms` unless negative, ends the wait.
bool WaitForInput(int fd, int timeout_ms);

// Columns and rows, or zeros.
std::pair<int, int> WindowSize(int fd);

// Whether the terminal hides what is typed, as after `stty -echo`. Raw mode does not count.
bool IsEchoOff(int fd);

// Interrupt, quit, suspend, end of input, erase, word erase and kill; NUL for one that is off.
std::optional<std::string> SpecialKeys(int fd);
