# The same program on Python's readline.
import readline
import sys

candidates = [f"candidate{i}" for i in range(int(sys.argv[1]) if sys.argv[1:] else 0)]
matches = []


def complete(text, state):
    if state == 0:
        matches[:] = [candidate for candidate in candidates if candidate.startswith(text)]
    return matches[state] if state < len(matches) else None


readline.set_completer(complete)
readline.parse_and_bind("tab: complete")
readline.parse_and_bind("set enable-bracketed-paste on")
while True:
    print(f"[{len(input('> '))}]")
