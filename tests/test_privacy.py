"""Nothing is sent anywhere, and no identifier is left behind."""

import os
import subprocess
import sys
from pathlib import Path

from scanning import constants, drawn

# The process stops before it could send anything, so that a failing test reports to nobody either.
WATCHED = """
import os, sys

def watch(event, details):
    is_unguarded = event == "import" and details[0] == "onnxruntime" and os.environ.get("ORT_DISABLE_TELEMETRY") != "1"
    if is_unguarded or event in ("socket.connect", "socket.sendto", "socket.getaddrinfo"):
        print(event, details[0], flush=True)
        os._exit(3)

sys.addaudithook(watch)
from tablegen.cli import main
main()
"""


def test_checking_a_scan_opens_no_connection_and_leaves_no_device_id():
    drawn([["p", "k", "j", "C"], *constants(15, [0.004, 0.006, 0.008, 0.01])]).save("page.png")
    home = Path("home").absolute()
    home.mkdir()
    kept = {name: os.environ[name] for name in ("PATH", "SYSTEMROOT") if name in os.environ}
    folders = dict.fromkeys(["HOME", "USERPROFILE", "LOCALAPPDATA"], str(home))
    command = [sys.executable, "-c", WATCHED, "check", "rectangular", "page.png", "--set", "n=15"]
    done = subprocess.run([*command, "--report", "errata.pdf"], env=kept | folders, capture_output=True, text=True)
    assert done.returncode == 0, done
    left = [path for path in home.rglob("*") if path.is_file() and "font" not in str(path.relative_to(home))]
    assert left == []
