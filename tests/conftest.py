import os

import pytest

os.environ["OPENMS_DISABLE_UPDATE_CHECK"] = "ON"
os.environ["OPENBLAS_NUM_THREADS"] = "1"
pytest.register_assert_rewrite("support")
