"""Plays steps of keys to the real GNU readline, and marks the output after each step.

The keys come through rl_getc_function, so no result depends on timing. The lines are read by
input(), which uses plain callback mode, or by the blocking readline().
"""
import base64, ctypes, json, os, readline, signal, sys

script = json.load(open(sys.argv[1]))
library = ctypes.CDLL(os.environ.get('LD_PRELOAD') or getattr(readline, '__file__', None))
library.readline.restype = ctypes.c_char_p
version = ctypes.c_int.in_dll(library, 'rl_readline_version').value
libc = ctypes.CDLL(None)
steps = [step.encode() for step in script['steps']]
keys = bytearray()


def tell(code, value=None):
    libc.fflush(None)
    text = base64.b64encode(json.dumps({'value': value}).encode())
    os.write(1, b'\x1b]%d;%s\x07' % (code, text))


@ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p)
def next_key(_):
    if not keys:
        tell(778)
        if not steps:
            # At an exit, the terminal could drop what has not been read yet.
            signal.pause()
        keys.extend(steps.pop(0))
    return keys.pop(0)


@ctypes.CFUNCTYPE(ctypes.c_int)
def key_is_coming():
    # From 8.3 on, the library counts on a character's bytes coming together.
    if version >= 0x0803 and keys and keys[0] & 0xC0 == 0x80:
        return True
    # Asked with no time to wait, it would start a shortcut that depends on how keys arrive.
    return library.rl_set_keyboard_input_timeout(-1) > 0


def blocking(prompt):
    line = library.readline(prompt.encode())
    if line is None:
        raise EOFError
    return line.decode(errors='replace')


def complete(text, state):
    matches = [word for word in script['words'] if word.lower().startswith(text.lower())]
    return matches[state] if state < len(matches) else None


for name, hook in [('rl_getc_function', next_key), ('rl_input_available_hook', key_is_coming)]:
    ctypes.c_void_p.in_dll(library, name).value = ctypes.cast(hook, ctypes.c_void_p).value
# Again, since Python turns bracketed paste and the active region off after the first time.
library.rl_read_init_file(None)
readline.set_auto_history(False)
readline.set_completer_delims(' "(')
readline.set_completer(None if script.get('files') else complete)
for entry in script['history']:
    readline.add_history(entry)
os.chdir(script['folder'])
while True:
    try:
        tell(777, (blocking if script['blocking'] else input)('> '))
    except EOFError:
        print(flush=True)
        tell(777)
