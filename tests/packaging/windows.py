"""What differs on Windows: paths, line ends, wildcards and the console. The argument runs the command under Wine."""

import json
import os
import pty
import re
import subprocess
import sys
import termios
from pathlib import Path

PROGRAM = sys.argv[1]


def answers(*arguments, given=b""):
    ended = subprocess.run([PROGRAM, *arguments, "--json"], input=given, capture_output=True, check=True)
    return [json.loads(line) for line in ended.stdout.splitlines()]


def on_a_console(*arguments, typed=b""):
    """What a console shows, without its escapes and its spaces, which Wine may write as moves of the cursor."""
    child, terminal = pty.fork()
    if child == 0:
        termios.tcsetwinsize(0, (50, 120))
        os.execv(PROGRAM, [PROGRAM, *arguments])
    os.write(terminal, typed)
    shown = b""
    try:
        while piece := os.read(terminal, 4096):
            shown += piece
    except OSError:
        pass
    assert os.waitpid(child, 0)[1] == 0, shown
    return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]|\s", "", shown.decode())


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
assert '"id":"Größe","width":3' in on_a_console("width", "--json", "named.json")
# Ctrl-Z ends what is typed.
assert "cubesize2" in on_a_console("size", typed=b"[[0,0],[1,0],[2,3]]\r\x1a\r")
print("paths, line ends, wildcards and the console work under Wine")
