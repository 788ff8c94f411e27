import os
import select
import signal
import subprocess
import sys

import pytest
from search_files import design, idxml

from apms_tools.errors import CorruptInputError
from apms_tools.loading.workers import map_processes
from support import BIN, public, words


def test_threads_change_no_byte_and_openms_stays_silent(tmp_path):
    paths = [public("mzid/55merge_omssa.mzid"), idxml(tmp_path / "a.idXML", "AAK A 9"), public("mztab/SILAC_CQI.mzTab")]
    outputs = []
    for threads in (1, 2):
        options = {"design": design(tmp_path, "55merge", "a", "file1", "file2", "file3"), "out": tmp_path / "s.tsv"}
        line = [BIN / "APMSImport", *words({"in_": paths, "threads": threads, "psm_fdr": 1, "test": True, **options})]
        done = subprocess.run(
            line, capture_output=True, check=True, env=os.environ | {"OPENMS_DATA_PATH": str(tmp_path)}
        )
        assert b"retention time" not in done.stdout + done.stderr
        outputs.append((done.stdout, done.stderr, options["out"].read_bytes()))
    assert outputs[0] == outputs[1]


def test_a_crash_names_the_file():
    with pytest.raises(CorruptInputError, match=r"read 7 crashed \(status 7\)"), map_processes(os._exit, [7], 1) as out:
        list(out)


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals and a named pipe")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_no_worker_outlives_its_parent(tmp_path, name):
    os.mkfifo(pipe := tmp_path / "never_ends")
    script = (
        "import pathlib, signal, sys; from apms_tools.loading.workers import map_processes\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with map_processes(pathlib.Path.read_bytes, [pathlib.Path(sys.argv[1])] * 3, 2) as results: list(results)"
    )
    line, environment = [sys.executable, "-c", script, pipe], os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(line, stderr=subprocess.DEVNULL, env=environment) as parent, pipe.open("wb") as writer:
        parent.send_signal(getattr(signal, name))
        parent.wait(30)
        # The pipe reports an error once no process has it open for reading.
        (watch := select.poll()).register(writer, select.POLLERR | select.POLLHUP)
        assert watch.poll(30_000)
