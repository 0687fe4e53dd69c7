"""Child processes that end with their parent, however it ends."""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

import yaml

from goal_recognition.core.errors import GoalRecognitionError

GRACE_SECONDS = 20.0
_PR_SET_PDEATHSIG = 1


class Processes:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115  (it lives as long as the children)
        self._children: list[subprocess.Popen[bytes]] = []

    def start(self, command: Sequence[str]) -> subprocess.Popen[bytes]:
        """In a session of its own, so that Ctrl-C reaches it once, from `stop`."""
        prctl = ctypes.CDLL(None).prctl
        child = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
            start_new_session=True,
            preexec_fn=lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGINT),
        )
        self._children.append(child)
        return child

    def start_node(
        self, module: str, namespace: str, parameters: Mapping[str, object]
    ) -> subprocess.Popen[bytes]:
        return self.start(node_command(module, namespace, parameters))

    @property
    def output(self) -> str:
        size = os.fstat(self._log.fileno()).st_size
        return os.pread(self._log.fileno(), size, 0).decode(errors="replace")

    def check(self) -> None:
        """Raise if a child has ended."""
        if any(child.poll() is not None for child in self._children):
            last_words = "\n".join(self.output.splitlines()[-15:])
            raise GoalRecognitionError(f"a node ended early:\n{last_words}")

    def stop(self) -> None:
        """Last started first, so that a coordinator can still cancel its goal."""
        deadline = time.monotonic() + GRACE_SECONDS
        for child in reversed(self._children):
            child.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
                child.wait(max(0.0, deadline - time.monotonic()))
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
        self._log.close()


@contextmanager
def processes() -> Iterator[Processes]:
    group = Processes()
    try:
        yield group
    finally:
        group.stop()


def launch_command(name: str, arguments: Mapping[str, object]) -> list[str]:
    """For one of this package's launch files."""
    given = [f"{key}:={value}" for key, value in arguments.items()]
    return ["ros2", "launch", "goal_recognition", f"{name}.launch.py", *given]


def node_command(module: str, namespace: str, parameters: Mapping[str, object]) -> list[str]:
    command = [sys.executable, "-m", module, "--ros-args", "-r", f"__ns:={namespace}"]
    for name, value in parameters.items():
        text = yaml.safe_dump([value], default_flow_style=True, width=10**6, allow_unicode=True)
        command += ["-p", f"{name}:={text.strip()[1:-1]}"]
    return command
