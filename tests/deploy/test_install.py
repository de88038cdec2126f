"""The package works outside the checkout. Its dependencies come from this environment."""

import os
import re
import shutil
import subprocess
import sys

import pytest
import requests

from tests.running import ROOT
from tests.talking import UNL_1

PIP = [sys.executable, "-m", "pip", "-q"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation"]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_chat_and_demo_work_when_installed(source, tmp_path, needs):
    if source == "git":
        needs(shutil.which("git") and (ROOT / ".git").exists(), "this is not a git checkout")
        package = f"git+{ROOT.as_uri()}"
    else:
        subprocess.run([*PIP, "wheel", *OFFLINE, "-w", tmp_path, ROOT], check=True)
        (package,) = tmp_path.glob("*.whl")
    target = tmp_path / "installed"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", target, package], check=True)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}, "text": True}
    pumpcheck = [sys.executable, target / "bin/pumpcheck"]

    where = subprocess.check_output(
        [sys.executable, "-c", "import bot; print(bot.__file__)"], **options
    )
    assert where.startswith(str(target))
    said = subprocess.check_output([*pumpcheck, "chat"], input=f"hola\n{UNL_1}\n", **options)
    assert "70% de la norma" in said

    with subprocess.Popen(
        [*pumpcheck, "demo", "--port", "0"], stdout=subprocess.PIPE, **options
    ) as demo:
        browser = requests.Session()
        try:
            url = re.search(r"http\S+", demo.stdout.readline())[0]
            for path in ("", "static/site.css", "demo/static/phone.js", "demo/console"):
                assert browser.get(url + path, timeout=30).ok
            assert "Sample" in browser.get(url + "console/export.csv", timeout=30).text
        finally:
            browser.close()
            demo.terminate()
