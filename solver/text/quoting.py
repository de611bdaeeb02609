"""Quote the arguments of the commands that messages suggest."""

import re
import shlex
import sys


def quoted(argument: str) -> str:
    """Return the argument as it is typed in cmd.exe, PowerShell and sh.

    Only double quotes are common to the three. Where they would not protect the argument in all,
    the result is for this system's own shell: cmd.exe on Windows, and sh elsewhere.
    """
    if re.fullmatch(r"[\w=:./+-]+", argument):
        return argument
    if sys.platform == "win32":
        # A backslash before a quote would escape it. cmd.exe keeps count only of doubled quotes.
        argument = re.sub(r'(\\+)(?="|\Z)', r"\1\1", argument).replace('"', '""')
    elif re.search(r'["$`\\!]', argument):  # at a prompt, ! recalls an earlier command
        return shlex.quote(argument)
    return f'"{argument}"'
