"""The man page renders without a warning, and says all that --help does."""

import re
import subprocess
import sys

program, page = sys.argv[1:]


def help_of(*command):
    return subprocess.run([program, *command, "--help"], check=True, capture_output=True, text=True).stdout


rendered = subprocess.run(
    ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=400n", page], check=True, capture_output=True, text=True
)
assert rendered.stderr == "", rendered.stderr
sections = dict(
    re.findall(r"^(?:   sensim (?=[a-z])|(?=[A-Z]))([a-z]+|[A-Z ]+)(.*\n(?:(?:    .*)?\n)*)", rendered.stdout, re.M)
)
commands = re.findall(r"^  ([a-z]+) +(.*)", help_of().lower().split("subcommands:")[1], re.M)
assert {"run", "schema"} <= dict(commands).keys()
for command, purpose in commands:
    text = sections[command]
    assert purpose.strip() in text.lower(), command
    if "OPTIONS OF A RUN" in text:
        text += sections["OPTIONS OF A RUN"]
    options = set(re.findall(r"^ +(?:-\w, *)?(--[a-z-]+)", help_of(command), re.M)) - {"--help"}
    assert set(re.findall(r"^ {4,7}(?:-\w, )?(--[a-z-]+)", text, re.M)) == options, command
