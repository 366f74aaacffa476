# The same prompt as menu.cjs, on prompt_toolkit.
import os
import sys

os.environ["PROMPT_TOOLKIT_NO_CPR"] = "1"
from prompt_toolkit import prompt
from prompt_toolkit.completion import WordCompleter

MARKS = "NOPQRSTUVW"
starts = ["a" * (page + 1) + mark for page, mark in enumerate(MARKS) for _ in range(20)]
starts += ["a" * 20] * (int(sys.argv[1]) - len(starts))
words = [f"{start}{index}" for index, start in enumerate(starts)]
prompt("> ", completer=WordCompleter(words), complete_while_typing=True)
