#include "terminal.h"

#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#if defined(__APPLE__) || defined(READLINE_NATIVE_SELECT)
#include <sys/select.h>
#else
#include <poll.h>
#endif

#include <utility>

#include "shared_object.h"

namespace {

struct {
  int input = -1, output = -1;
  int (*reset_mode)() = nullptr;
  char farewell[64] = {};
  size_t farewell_length = 0;
  bool guarded[NSIG] = {};
  struct sigaction before[NSIG] = {};
} guard;

void OnFatalSignal(int signal) {
  [[maybe_unused]] ssize_t written = write(guard.output, guard.farewell, guard.farewell_length);
  if (termios modes; tcgetattr(guard.input, &modes) == 0) {
    modes.c_iflag |= ICRNL | IXON;
    modes.c_lflag |= ECHO | ICANON | IEXTEN | ISIG;
    tcsetattr(guard.input, TCSANOW, &modes);
  } else if (guard.reset_mode) {
    guard.reset_mode();
  }
  sigaction(signal, &guard.before[signal], nullptr);
  raise(signal);
}

}  // namespace

void GuardTerminal(int input, int output, const std::string& farewell,
                   const std::vector<int>& signals) {
  if (input < 0 && !guard.reset_mode)
    guard.reset_mode = SharedObject::Symbol{dlsym(RTLD_DEFAULT, "uv_tty_reset_mode")};
  guard.input = input;
  guard.output = output;
  guard.farewell_length = farewell.copy(guard.farewell, sizeof guard.farewell);
  struct sigaction action = {};
  action.sa_handler = OnFatalSignal;
  sigfillset(&action.sa_mask);
  for (int signal : signals) {
    struct sigaction current;
    if (sigaction(signal, nullptr, &current) != 0) continue;
    if (current.sa_handler == SIG_IGN || current.sa_handler == OnFatalSignal) continue;
    guard.before[signal] = current;
    guard.guarded[signal] = sigaction(signal, &action, nullptr) == 0;
  }
}

void ReleaseTerminal() {
  for (int signal = 1; signal < NSIG; signal++) {
    struct sigaction current;
    // A listener added meanwhile has replaced the guard, and stays.
    if (std::exchange(guard.guarded[signal], false) && sigaction(signal, nullptr, &current) == 0 &&
        current.sa_handler == OnFatalSignal) {
      sigaction(signal, &guard.before[signal], nullptr);
    }
  }
}

bool WaitForInput(int fd, int timeout_ms) {
#if defined(__APPLE__) || defined(READLINE_NATIVE_SELECT)
  // poll does not work on terminals on macOS.
  if (fd < 0 || fd >= FD_SETSIZE) return true;
  fd_set readable;
  FD_ZERO(&readable);
  FD_SET(fd, &readable);
  timeval limit = {timeout_ms / 1000, timeout_ms % 1000 * 1000};
  return select(fd + 1, &readable, nullptr, nullptr, timeout_ms < 0 ? nullptr : &limit) > 0;
#else
  pollfd wanted = {fd, POLLIN, 0};
  return poll(&wanted, 1, timeout_ms) > 0;
#endif
}

std::pair<int, int> WindowSize(int fd) {
  winsize size = {};
  ioctl(fd, TIOCGWINSZ, &size);
  return {size.ws_col, size.ws_row};
}

bool IsEchoOff(int fd) {
  termios modes;
  return tcgetattr(fd, &modes) == 0 && (modes.c_lflag & (ICANON | ECHO)) == ICANON;
}

std::optional<std::string> SpecialKeys(int fd) {
  termios modes;
  if (tcgetattr(fd, &modes) != 0) return std::nullopt;
  std::string keys;
  for (const int index : {VINTR, VQUIT, VSUSP, VEOF, VERASE, VWERASE, VKILL}) {
    keys += modes.c_cc[index] < 0x80 ? modes.c_cc[index] : '\0';
  }
  return keys;
}
