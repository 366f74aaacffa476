#include "private_terminal.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace {

constexpr unsigned short kColumns = 80;

// Up to 2017, and on macOS, libedit's cursor can step one row below its picture of the screen, and
// it then writes there. So the picture gets a spare row. No call leads to it, but it lies just
// before the client's data and the line; if that data is not found there, this is a later libedit.
void AddSpareRow(const libedit::Api& api, libedit::EditLine* editor) {
  struct BeforeLine {
    void **shown_rows, **wanted_rows, *client_data;
  };
  BeforeLine& fields = reinterpret_cast<BeforeLine*>(api.el_wline(editor))[-1];
  api.el_wset(editor, libedit::kClientData, &fields);
  if (fields.client_data != &fields || fields.shown_rows[1]) return;
  auto* rows = static_cast<void**>(calloc(3, sizeof(void*)));
  void* spare = calloc(kColumns + 1, sizeof(wchar_t));
  if (!rows || !spare) throw std::bad_alloc();
  rows[0] = fields.shown_rows[0];
  rows[1] = spare;
  free(fields.shown_rows);
  fields.shown_rows = rows;
}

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
  // Only now must the output be a terminal. Apple's libedit has no el_init_fd.
  libedit::EditLine* editor = api.el_init(name, file_, file_, output);
  if (!editor) throw CodedError("ERR_NO_LIBRARY", "libedit could not start");
  api.el_wset(editor, libedit::kStream, STDOUT_FILENO, output);
  // On a terminal that wraps by itself, the cursor could step further still.
  api.el_wset(editor, libedit::kTerminalCapability, L"am", L"no", nullptr);
  AddSpareRow(api, editor);
  return editor;
}
