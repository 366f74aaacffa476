# The same prompt as menu.cjs, on prompt_toolkit.
import os
import sys

os.environ["PROMPT_TOOLKIT_NO_CPR"] = "1"
from prompt_toolkit import prompt
from prompt_toolkit.completion import WordCompleter

words = [f"aaaaaaaaaaaaaaaaaaaa{i}" for i in range(int(sys.argv[1]))]
prompt("> ", completer=WordCompleter(words), complete_while_typing=True)
