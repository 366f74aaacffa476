#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

// Makes each of `signals` write `farewell` to `output` and restore the terminal's modes before it
// ends the process, even while JavaScript is blocked. If `input` is -1, libuv restores the modes.
// Runtimes without libuv pass the terminal's descriptor.
void GuardTerminal(int input, int output, const std::string& farewell,
                   const std::vector<int>& signals);
void ReleaseTerminal();

// Waits until `fd` has input or has ended, and returns whether it has. A signal ends the wait, and
// so does `timeout_ms` unless it is negative.
bool WaitForInput(int fd, int timeout_ms);

// Returns the terminal's columns and rows, or zeros if they are unknown.
std::pair<int, int> WindowSize(int fd);

// Whether the terminal hides what is typed, as after `stty -echo`. Raw mode does not count.
bool IsEchoOff(int fd);

// Returns the characters for interrupt, quit, suspend, end of input, erase, word erase and kill,
// with NUL for one that is disabled.
std::optional<std::string> SpecialKeys(int fd);
