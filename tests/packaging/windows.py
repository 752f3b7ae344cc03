"""What differs on Windows: paths, line ends, wildcards and the console. The argument runs the command under Wine."""

import json
import os
import pty
import re
import select
import subprocess
import sys
import termios
import time
from pathlib import Path

PROGRAM = sys.argv[1]


def answers(*arguments, given=b""):
    ended = subprocess.run([PROGRAM, *arguments, "--json"], input=given, capture_output=True, check=True)
    return [json.loads(line) for line in ended.stdout.splitlines()]


def a_console_shows(wanted, *arguments, typed=b""):
    """Escapes and spaces do not count, since Wine may write spaces as moves of the cursor."""
    child, terminal = pty.fork()
    if child == 0:
        termios.tcsetwinsize(0, (50, 120))
        os.execv(PROGRAM, [PROGRAM, *arguments])
    # What is typed before the console has taken the terminal is not seen as keys.
    deadline, shown = time.monotonic() + 60, b""
    while typed and termios.tcgetattr(terminal)[3] & termios.ICANON and time.monotonic() < deadline:
        time.sleep(0.1)
    os.write(terminal, typed)
    while wanted not in re.sub(r"\x1b\[[0-9;?]*[A-Za-z]|\s", "", shown.decode(errors="replace")):
        assert select.select([terminal], [], [], 60)[0], shown
        shown += os.read(terminal, 4096)
    os.close(terminal)


folder = Path("Größe 格子")
folder.mkdir()
triangle = "x,y\r\n0,0\r\n1,0\r\n2,3\r\n"
# Notepad and PowerShell write all three.
for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
    (folder / f"{encoding}.csv").write_bytes(triangle.encode(encoding))
    whole = "Z:" + str(folder.resolve() / f"{encoding}.csv").replace("/", "\\")
    for path in [whole, "\\\\?\\" + whole, f"{folder}\\{encoding}.csv"]:
        assert [answer["widths"] for answer in answers("size", path)] == [[2, 2]], path
    assert answers("size", given=triangle.encode(encoding))[0]["widths"] == [2, 2]

os.chdir(folder)
assert len(answers("size", "*.csv")) == 3
for _ in range(2):
    answers("size", "utf-8.csv", "--svg", "bild ö.svg")
assert Path("bild ö.svg").read_text().startswith("<svg")
refused = subprocess.run([PROGRAM, "size", "utf-8.csv", "--svg", "UTF-8.CSV"], capture_output=True)
assert refused.returncode != 0 and Path("utf-8.csv").read_bytes() == triangle.encode()

Path("named.json").write_text('{"id": "Größe", "points": [[0], [3]]}', encoding="utf-8")
a_console_shows('"id":"Größe","width":3', "width", "--json", "named.json")
a_console_shows("cubesize2", "size", typed=b"[[0,0],[1,0],[2,3]]\r")
print("paths, line ends, wildcards and the console work under Wine")
