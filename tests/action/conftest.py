"""A stand-in for GitHub's runner, which carries out the steps of `action.yml`."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
import yaml

ROOT = Path(__file__).parents[2]
ACTION = yaml.safe_load((ROOT / "action.yml").read_text())


class Job(NamedTuple):
    status: int
    log: str
    outputs: dict[str, str]
    summary: str

    @property
    def commands(self):
        """The lines of the log that the runner obeys."""
        obeyed, resume = [], None
        for line in re.split(r"\r\n?|\n", self.log):
            if resume:
                resume = None if line == resume else resume
            elif line.startswith("::stop-commands::"):
                resume = f"::{line.rpartition('::')[2]}::"
            elif line.lstrip().startswith("::") or "##[" in line:
                obeyed.append(line)
        assert resume is None
        return obeyed

    @property
    def annotated(self):
        return re.findall(r"^::error file=([^,]*)", "\n".join(self.commands), re.M)


class Runner:
    """Unless `installs` is set, the cache always holds an environment: the one under test."""

    def __init__(self, folder):
        self.installs, self.python = False, None
        self._folder, self._temp = folder, folder / "temp dir"

    def run(self, event=None, **given):
        shutil.rmtree(self._temp, ignore_errors=True)
        self._temp.mkdir(parents=True)
        files = {name: self._temp / name for name in ("EVENT_PATH", "OUTPUT", "STEP_SUMMARY")}
        files["EVENT_PATH"].write_text(json.dumps(event or {}))
        files["STEP_SUMMARY"].touch()
        variables = {f"GITHUB_{name}": str(path) for name, path in files.items()}
        variables |= {"GITHUB_ACTION_PATH": str(ROOT), "RUNNER_TEMP": str(self._temp)}
        self._context = {
            f"inputs.{name}": given.pop(name.replace("-", "_"), spec["default"])
            for name, spec in ACTION["inputs"].items()
        }
        assert not given
        status, log = 0, ""
        for step in ACTION["runs"]["steps"]:
            if status or not self._holds(step.get("if")):
                continue
            if "uses" in step:
                outputs = self._use(step["uses"].partition("@")[0], self._expand(step["with"]))
            else:
                assert "${{" not in step["run"]
                files["OUTPUT"].write_text("")
                done = subprocess.run(
                    [step["shell"], "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
                    env=os.environ | variables | self._expand(step["env"]),
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                )
                status, log = done.returncode, log + done.stdout.decode()
                outputs = dict(
                    line.split("=", 1) for line in files["OUTPUT"].read_text().splitlines()
                )
            self._context |= {f"steps.{step.get('id')}.outputs.{k}": v for k, v in outputs.items()}
        outputs = self._expand({name: spec["value"] for name, spec in ACTION["outputs"].items()})
        return Job(status, log, outputs, files["STEP_SUMMARY"].read_bytes().decode())

    def _holds(self, condition):
        if condition is None:
            return True
        name, value = re.fullmatch(r"(\S+) != '(.*)'", condition).groups()
        return self._context.get(name) != value

    def _expand(self, table):
        return {
            key: re.sub(r"\$\{\{ (\S+) \}\}", lambda m: self._context.get(m[1], ""), str(value))
            for key, value in table.items()
        }

    def _use(self, action, inputs):
        if action == "actions/setup-python":
            assert inputs["update-environment"] == "False"
            return {"python-path": str(self.python or os.path.realpath(sys.executable))}
        path, archive = Path(inputs["path"]), self._folder / f"{inputs['key']}.tar"
        if action == "actions/cache/save":
            subprocess.run(["tar", "--posix", "-cf", archive, "-C", path, "."], check=True)
            return {}
        assert action == "actions/cache/restore"
        if self.installs and not archive.exists():
            return {}
        path.mkdir()
        if self.installs:
            subprocess.run(["tar", "-xf", archive, "-C", path], check=True)
        else:
            python = path / "env/bin/python"
            python.parent.mkdir(parents=True)
            python.write_text(
                f'#!/bin/sh\nexec {shlex.quote(str(self.python or sys.executable))} "$@"\n'
            )
            python.chmod(0o755)
            os.makedirs(os.environ["TIDYHOOK_CACHE_DIR"], exist_ok=True)
            (path / "cache").symlink_to(os.environ["TIDYHOOK_CACHE_DIR"])
            (path / "ready").touch()
        return {"cache-hit": "true"}


@pytest.fixture
def runner(write, tmp_path):
    return Runner(tmp_path / "runner")
