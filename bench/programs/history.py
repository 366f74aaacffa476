import os
import readline
import sys


def resident():
    with open("/proc/self/statm") as statm:
        return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


memory = resident()
readline.read_history_file(sys.argv[1])
print(f"[{input('> ')} {resident() - memory} 0]")
