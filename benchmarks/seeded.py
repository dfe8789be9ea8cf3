"""Run the suite with every variant of each seeded test, where it usually tries a few.

python benchmarks/seeded.py
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent

if __name__ == "__main__":
    environment = os.environ | {"TABLEGEN_EVERY_SEED": "1"}
    sys.exit(subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=ROOT, env=environment).returncode)
