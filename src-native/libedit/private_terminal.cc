#include "private_terminal.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace {

// lib/engine/libedit/engine.ts lets libedit draw only a line that fits in this many columns.
constexpr unsigned short kColumns = 4096;

}  // namespace

PrivateTerminal::PrivateTerminal() {
  const int master = posix_openpt(O_RDWR | O_NOCTTY);
  if (master >= 0 && fcntl(master, F_SETFD, FD_CLOEXEC) == 0 && grantpt(master) == 0 &&
      unlockpt(master) == 0) {
    const char* name = ptsname(master);
    const int terminal = name ? open(name, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;
    const winsize size = {1, kColumns, 0, 0};
    if (terminal >= 0 && ioctl(terminal, TIOCSWINSZ, &size) == 0 &&
        (file_ = fdopen(terminal, "r+"))) {
      return;
    }
  }
  const std::string cause = strerror(errno);
  if (master >= 0) close(master);
  throw CodedError("ERR_NO_LIBRARY", "libedit needs a pseudo-terminal: " + cause);
}

libedit::EditLine* PrivateTerminal::OpenEditor(const libedit::Api& api, const char* name,
                                               FILE* output) const {
  // The output must be a terminal only during el_init. Apple's libedit has no el_init_fd.
  libedit::EditLine* editor = api.el_init(name, file_, file_, output);
  if (!editor) throw CodedError("ERR_NO_LIBRARY", "libedit could not start: el_init failed");
  api.el_wset(editor, libedit::kStream, STDOUT_FILENO, output);
  return editor;
}
