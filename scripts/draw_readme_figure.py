"""Take the README's figure from the report of `quakesource source --example`."""

import base64
import re
import subprocess
import sys
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as folder:
    command = [sys.executable, "-m", "quakesource", "source", "--example", "--out", folder]
    subprocess.run(command, check=True)
    page = Path(folder, "report.html").read_text(encoding="utf-8")
first = re.findall(r"data:image/svg\+xml;base64,([^\"]+)", page)[0]
(Path(__file__).parents[1] / "docs" / "preston.svg").write_bytes(base64.b64decode(first))
