import os
import readline
import sys
import time


def resident():
    with open("/proc/self/statm") as statm:
        return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")


memory = resident()
start = time.perf_counter()
readline.read_history_file(sys.argv[1])
elapsed = (time.perf_counter() - start) * 1000
print(f"[{readline.get_current_history_length()} {elapsed} {resident() - memory}]")
print(f"[{len(input('> '))}]")
