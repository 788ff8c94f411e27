"""Measurements that take too long for the tests. Run each as ``python -m benchmarks.NAME``."""

import os
from pathlib import Path

PUBLIC = Path(os.environ.get("APMS_PUBLIC_DATA", "../shared/public"))
