// This file exports the functions that lib/native/addon.ts declares. Keys come here from
// lib/engine/, and go on to library.cc.
#include <pthread.h>
#include <signal.h>
#include <unistd.h>
#ifndef __APPLE__
#include <sys/syscall.h>
#endif

#include <cwchar>

#include "call.h"
#include "gnu/gnu.h"
#include "libedit/libedit.h"
#include "terminal.h"

namespace {

// The libraries keep their state in globals, so a process opens one library and never closes it.
Library* library = nullptr;
Gnu* gnu_library = nullptr;
bool configured = false;

bool IsMainThread() {
#ifdef __APPLE__
  return pthread_main_np();
#else
  return syscall(SYS_gettid) == getpid();
#endif
}

Library& Opened() {
  if (!library)
    throw CodedError("ERR_NO_LIBRARY", "the addon has not opened a line editing library");
  return *library;
}

Library& Idle() {
  if (Opened().reading()) throw CodedError("ERR_BUSY", "the library is already reading a line");
  return *library;
}

Library& Reading() {
  if (!Opened().reading()) throw CodedError("ERR_NOT_READING", "the library is not reading a line");
  return *library;
}

// Returns the library after aborting any search or half-typed command.
Library& WithNoPendingCommand() {
  Opened().AbortPendingCommand();
  return *library;
}

Library& Editable() {
  WithNoPendingCommand();
  return Reading();
}

Gnu& AsGnu(Library&) {
  if (!gnu_library)
    throw CodedError("ERR_UNSUPPORTED", "this call needs GNU readline, but libedit is in use");
  return *gnu_library;
}

void Open(const std::string& backend, const std::string& path) {
  const bool wants_gnu = backend == "readline";
  if (library) {
    if (wants_gnu == (gnu_library != nullptr)) return;
    throw CodedError("ERR_NO_LIBRARY", wants_gnu ? "this process already uses libedit"
                                                 : "this process already uses GNU readline");
  }
  if (wants_gnu) {
    library = gnu_library = new Gnu(gnu::Api{SharedObject(path)});
  } else {
    library = new Libedit(libedit::Api{SharedObject(path)});
  }
}

Napi::Value State(Call& call) {
  const LineState state = Reading().State();
  Napi::Object object = Napi::Object::New(call.env());
  object["text"] = call.Value(state.text);
  object["cursor"] = call.Value(state.cursor);
  object["mark"] = call.Value(state.mark);
  object["blink"] = call.Value(state.blink);
  object["regionActive"] = state.region_active;
  object["nested"] = library->Nested();
  object["searching"] = state.searching;
  object["message"] = call.Value(state.message);
  object["answer"] = call.Value(state.answer);
  return object;
}

Napi::Value LastRequest(Call& call) {
  const Request& request = Opened().request();
  Napi::Object object = Napi::Object::New(call.env());
  object["slot"] = request.slot;
  object["count"] = request.count;
  object["counted"] = request.counted;
  object["keys"] = call.Value(ToJs(request.keys));
  return object;
}

Napi::Value Pair(Call& call, std::pair<int, int> numbers) {
  Napi::Array array = Napi::Array::New(call.env(), 2);
  array[0u] = numbers.first;
  array[1u] = numbers.second;
  return array;
}

template <typename Body>
void Export(Napi::Object& exports, const char* name, Body body) {
  auto guarded = [body](const Napi::CallbackInfo& info) -> Napi::Value {
    Call call(info);
    try {
      if constexpr (std::is_void_v<decltype(body(call))>) {
        body(call);
        return call.env().Undefined();
      } else {
        return call.Value(body(call));
      }
    } catch (const CodedError& error) {
      napi_throw_error(call.env(), error.code, error.what());
    } catch (const std::bad_alloc&) {
      napi_throw_error(call.env(), "ENOMEM", "the line editing library ran out of memory");
    }
    return {};
  };
  exports[name] = Napi::Function::New(exports.Env(), guarded, name);
}

void ExportReading(Napi::Object& exports) {
  Export(exports, "start", [](Call& call) {
    if (!configured)
      throw CodedError("ERR_NO_LIBRARY", "the addon's reset() must be called before start()");
    Idle().Start(call.Text(0), call.Integer(1), call.Boolean(2));
  });
  Export(exports, "run",
         [](Call& call) { return static_cast<int>(Reading().Run(call.Bytes(0), call.Text(1))); });
  Export(exports, "type", [](Call& call) {
    return Reading().Type(static_cast<char>(call.Integer(0, ' ', 0x7F)))
               ? -1
               : static_cast<int>(library->stop());
  });
  Export(exports, "request", LastRequest);
  Export(exports, "timeout", [](Call&) { return Opened().timeout_ms(); });
  Export(exports, "expire", [](Call&) { Opened().Expire(); });
  Export(exports, "abortPendingCommand", [](Call&) { WithNoPendingCommand(); });
  Export(exports, "cancel", [](Call&) { Opened().Cancel(); });
  Export(exports, "takeLine", [](Call&) { return Opened().TakeLine(); });
  Export(exports, "takeUnread", [](Call&) { return ToJs(Opened().TakeUnread()); });
  Export(exports, "takeOutput", [](Call&) { return Opened().TakeOutput(); });
}

void ExportLine(Napi::Object& exports) {
  Export(exports, "state", State);
  Export(exports, "isNested", [](Call&) { return Reading().Nested(); });
  Export(exports, "insert", [](Call& call) { Editable().Insert(call.Text(0)); });
  Export(exports, "delete",
         [](Call& call) { Editable().Delete(call.Integer(0), call.Integer(1)); });
  Export(exports, "setCursor", [](Call& call) { Editable().SetCursor(call.Integer(0)); });
  Export(exports, "forgetTypedText", [](Call&) { AsGnu(Idle()).ForgetTypedText(); });
  Export(exports, "setMark",
         [](Call& call) { AsGnu(Editable()).SetMark(call.Integer(0), call.Boolean(1)); });
  Export(exports, "addKill",
         [](Call& call) { AsGnu(Editable()).AddKill(call.Text(0), call.Boolean(1)); });
  Export(exports, "newestKill", [](Call&) { return AsGnu(Editable()).NewestKill(); });
  Export(exports, "groupUndo", [](Call& call) { AsGnu(Editable()).GroupUndo(call.Boolean(0)); });
  Export(exports, "undo", [](Call&) { return AsGnu(Editable()).Undo(); });
  Export(exports, "inViCommandMode", [](Call&) { return AsGnu(Reading()).InViCommandMode(); });
  Export(exports, "setViCommandMode",
         [](Call& call) { AsGnu(Editable()).SetViCommandMode(call.Boolean(0)); });
  Export(exports, "viSlotOf",
         [](Call& call) { return AsGnu(Reading()).ViSlotOf(call.Integer(0, 0, 0x7F)); });
}

void ExportCompletion(Napi::Object& exports) {
  Export(exports, "offer", [](Call& call) {
    AsGnu(Reading()).completion().Answer({size_t(call.Integer(0)), call.Boolean(1), call.Boolean(2),
                                          call.Boolean(3), call.Boolean(4), call.Bytes(5),
                                          call.OptionalText(6), call.OptionalText(7), call.Text(8),
                                          call.Boolean(9)});
  });
  Export(exports, "listed", [](Call&) { return AsGnu(Reading()).completion().Listed(); });
}

void ExportDisplay(Napi::Object& exports) {
  Export(exports, "setPrompt", [](Call& call) { AsGnu(Editable()).SetPrompt(call.Text(0)); });
  Export(exports, "draw", [](Call& call) {
    Gnu& gnu = AsGnu(Reading());
    const bool drawn = gnu.Draw(call.Boolean(0), call.Integer(1));
    return drawn ? std::optional(gnu.TakeOutput()) : std::nullopt;
  });
  Export(exports, "cursorRow", [](Call&) { return AsGnu(Opened()).cursor_row(); });
  Export(exports, "resize", [](Call& call) {
    AsGnu(Opened()).Resize(call.Integer(1, 2, 10000), call.Integer(0, 2, 10000));
  });
  Export(exports, "setTerminal", [](Call& call) { AsGnu(Opened()).SetTerminal(call.Text(0)); });
  Export(exports, "width",
         [](Call& call) { return wcwidth(static_cast<wchar_t>(call.Integer(0, 0, 0x10FFFF))); });
}

void ExportSettings(Napi::Object& exports) {
  Export(exports, "open", [](Call& call) { Open(call.Text(0), call.Text(1)); });
  Export(exports, "version", [](Call&) { return AsGnu(Opened()).version(); });
  Export(exports, "reset", [](Call& call) {
    Idle().Reset(call.Text(0));
    configured = true;
  });
  Export(exports, "parse", [](Call& call) { WithNoPendingCommand().Parse(call.Text(0)); });
  Export(exports, "readInitFile",
         [](Call& call) { return AsGnu(WithNoPendingCommand()).ReadInitFile(call.Text(0)); });
  Export(exports, "defineCommand", [](Call& call) {
    AsGnu(WithNoPendingCommand()).DefineCommand(call.Integer(0, 0, kSlots - 1), call.Text(1));
  });
  Export(exports, "hasCommand",
         [](Call& call) { return AsGnu(Opened()).HasCommand(call.Text(0)); });
  Export(exports, "isBound", [](Call& call) { return AsGnu(Opened()).IsBound(call.Bytes(0)); });
  Export(exports, "variable", [](Call& call) { return AsGnu(Opened()).Variable(call.Text(0)); });
  Export(exports, "dumpVariables", [](Call&) { AsGnu(Opened()).DumpVariables(); });
}

void ExportHistory(Napi::Object& exports) {
  Export(exports, "clearHistory",
         [](Call& call) { AsGnu(WithNoPendingCommand()).ClearHistory(call.Integer(0)); });
  Export(exports, "appendHistory", [](Call& call) {
    const std::string_view entries = call.Buffer(0);
    const char terminator = call.Bytes(1)[0];
    AsGnu(WithNoPendingCommand()).AppendHistory(entries, terminator);
    return std::count(entries.begin(), entries.end(), terminator);
  });
  Export(exports, "removeHistory", [](Call& call) {
    AsGnu(WithNoPendingCommand()).RemoveHistory(call.Integer(0), call.Boolean(1));
  });
}

void ExportTerminal(Napi::Object& exports) {
  Export(exports, "guardTerminal", [](Call& call) {
    std::vector<int> signals;
    for (size_t i = 3; i < call.count(); i++) signals.push_back(call.Integer(i, 1, NSIG - 1));
    GuardTerminal(call.Integer(0, -1), call.Integer(1, -1), call.Text(2), signals);
  });
  Export(exports, "releaseTerminal", [](Call&) { ReleaseTerminal(); });
  Export(exports, "waitForInput",
         [](Call& call) { return WaitForInput(call.Integer(0), call.Integer(1, -1)); });
  Export(exports, "write", [](Call& call) {
    const std::string bytes = call.Bytes(1);
    return static_cast<double>(write(call.Integer(0), bytes.data(), bytes.size()));
  });
  Export(exports, "isEchoOff", [](Call& call) { return IsEchoOff(call.Integer(0)); });
  Export(exports, "specialKeys", [](Call& call) { return SpecialKeys(call.Integer(0)); });
  Export(exports, "windowSize", [](Call& call) { return Pair(call, WindowSize(call.Integer(0))); });
}

Napi::Object Init(Napi::Env, Napi::Object exports) {
  // A Worker gets no function at all, so nothing here needs a lock.
  if (!IsMainThread()) return exports;
  ExportSettings(exports);
  ExportReading(exports);
  ExportLine(exports);
  ExportCompletion(exports);
  ExportDisplay(exports);
  ExportHistory(exports);
  ExportTerminal(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(readline_native, Init)
