"""Runs the tests of the wrappers and the workflow in a real Galaxy on loopback: ``make test-galaxy``.

Run by Galaxy's Python. Arguments: the folder of our executables, planemo, and the tools or ``workflow``, if not all.
"""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import yaml
from galaxy.tool_util.verify.interactor import GalaxyInteractorApi, verify_tool
from lxml import etree

ROOT = Path(__file__).resolve().parents[2]
WRAPPERS = ROOT / "tools" / "galaxy"
WORK = ROOT / "build" / "galaxy"
GALAXY = Path(sys.executable).parent
TOOLS = {path.stem: etree.parse(path).getroot() for path in sorted(WRAPPERS.glob("*.xml")) if path.stem != "macros"}
KEY = secrets.token_hex()
JOBS = 4
PATIENCE = 1200
"""Seconds, for the server to start or a test to end."""


def configure(url):
    toolbox = etree.Element("toolbox")
    stock = ["data_source/upload.xml", "${model_tools_path}/apply_rules.xml"]
    for file in stock + [str(WRAPPERS / f"{name}.xml") for name in TOOLS]:
        etree.SubElement(toolbox, "tool", file=file)
    (WORK / "tools.xml").write_bytes(etree.tostring(toolbox))
    (WORK / "sheds.xml").write_bytes(b"<tool_sheds/>")
    # The default data tables would download a list of genomes.
    (WORK / "tables.xml").write_bytes(b"<tables/>")
    switched_off = (
        *("conda_auto_init", "conda_auto_install", "use_tool_dependencies", "involucro_auto_init"),
        *("enable_mulled_containers", "enable_old_display_applications"),
        *("tool_training_recommendations", "dynamic_proxy_manage"),
    )
    settings = dict.fromkeys(switched_off, False) | {
        "data_dir": str(WORK / "data"),
        "managed_config_dir": str(WORK / "data" / "config"),
        "tool_config_file": str(WORK / "tools.xml"),
        "tool_sheds_config_file": str(WORK / "sheds.xml"),
        "tool_data_table_config_path": str(WORK / "tables.xml"),
        "bootstrap_admin_api_key": KEY,
        "container_resolvers": [{"type": "explicit"}],
        "gtn_database_url": "",
        # Without a Celery worker, every upload and job spends ten seconds importing Galaxy.
        "enable_celery_tasks": True,
        "metadata_strategy": "directory_celery",
        "galaxy_infrastructure_url": url,
        "job_config": {
            "runners": {"local": {"load": "galaxy.jobs.runners.local:LocalJobRunner", "workers": JOBS}},
            "execution": {"default": "local", "environments": {"local": {"runner": "local"}}},
        },
    }
    (WORK / "galaxy.yml").write_text(yaml.safe_dump({"galaxy": settings}), encoding="utf-8")


@contextmanager
def serving(executables):
    """Yield the address of a fresh server, whose jobs find the executables on their PATH."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    url, config = f"http://127.0.0.1:{port}", str(WORK / "galaxy.yml")
    configure(url)
    environment = os.environ | {"HOME": str(WORK), "VIRTUAL_ENV": str(GALAXY.parent), "GALAXY_CONFIG_FILE": config}
    environment["PATH"] = os.pathsep.join([str(GALAXY), str(executables), os.environ["PATH"]])
    with running("galaxy-web", ["-c", config, "-b", f"127.0.0.1:{port}"], environment) as server:
        deadline = time.monotonic() + PATIENCE
        while not is_listening(port):
            if server.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"Galaxy did not start. See the logs in {WORK}.")
            time.sleep(1)
        # Only now, because the worker needs the databases that the server makes.
        worker = ["--app", "galaxy.celery", "worker", "--pool", "threads", "--concurrency", "2"]
        with running("celery", [*worker, "--queues", "celery,galaxy.internal,galaxy.external"], environment):
            yield url


@contextmanager
def running(name, words, environment):
    with (WORK / f"{name}.log").open("wb") as log:
        process = subprocess.Popen([GALAXY / name, *words], cwd=WORK, env=environment, stdout=log, stderr=log)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def client(url, user_key=None):
    """Without a key, this makes the user a new one."""
    return GalaxyInteractorApi(galaxy_url=url, master_api_key=KEY, api_key=user_key, test_data=[WRAPPERS / "test-data"])


def passes(name, index, url, user_key, planemo):
    try:
        if name == "workflow":
            command = [planemo, "test", "--engine", "external_galaxy", "--galaxy_url", url]
            command += ["--galaxy_admin_key", KEY, "--galaxy_user_key", user_key, "--no_shed_install"]
            command += ["--no_paste_test_data_paths", WRAPPERS / "scatter_import.gxwf.yml"]
            with (WORK / "workflow.log").open("wb") as log:
                subprocess.run(command, cwd=WORK, stdout=log, stderr=log, check=True, timeout=PATIENCE)
        else:
            verify_tool(TOOLS[name].get("id"), client(url, user_key), test_index=index, maxseconds=PATIENCE)
    except Exception:
        print(f"{name}, test {index + 1}: FAILED\n{traceback.format_exc()}", flush=True)
        return False
    print(f"{name}, test {index + 1}: passed", flush=True)
    return True


def main(executables, planemo, *names):
    counts = {"workflow": 1} | {name: len(tool.findall("tests/test")) for name, tool in TOOLS.items()}
    if set(names) - set(counts):
        sys.exit(f"Choose from {', '.join(counts)}.")
    tests = [(name, index) for name in names or counts for index in range(counts[name])]
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    os.environ["no_proxy"] = "127.0.0.1"
    with serving(Path(executables).absolute()) as url, ThreadPoolExecutor(JOBS) as pool:
        user_key = client(url).api_key
        passed = sum(pool.map(lambda test: passes(*test, url, user_key, Path(planemo).absolute()), tests))
    print(f"{passed} of {len(tests)} tests passed. The logs are in {WORK}.")
    return 0 if passed == len(tests) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
