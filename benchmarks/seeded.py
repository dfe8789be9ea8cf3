"""Run the tests that have seeded variants with hundreds of them, where the suite tries a few of each.

python benchmarks/seeded.py
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent

if __name__ == "__main__":
    files = [str(path) for path in sorted(ROOT.glob("tests/**/test_*.py")) if "usually(" in path.read_text("utf-8")]
    environment = os.environ | {"TABLEGEN_EVERY_SEED": "1"}
    sys.exit(subprocess.run([sys.executable, "-m", "pytest", "-q", *files], cwd=ROOT, env=environment).returncode)
