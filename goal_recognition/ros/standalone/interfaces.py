"""Builds the missing interface packages with ROS's own generators, once, and loads them.

In a ROS installation this does nothing: there the real packages come from rosdep.
"""

from __future__ import annotations

import ctypes
import fcntl
import hashlib
import importlib.metadata
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import textwrap
from pathlib import Path

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.ros.standalone.definitions import DEFINITIONS

_CMAKE_LISTS = """
cmake_minimum_required(VERSION 3.20)
project({package} C CXX)
set(CMAKE_CXX_STANDARD 17)
set(needs {needs})
foreach(package ament_cmake rosidl_default_generators ${{needs}})
  find_package(${{package}} REQUIRED)
endforeach()
# The wheels export include folders of the machine that built them.
get_directory_property(imported IMPORTED_TARGETS)
foreach(target ${{imported}})
  get_target_property(folders ${{target}} INTERFACE_INCLUDE_DIRECTORIES)
  if(folders)
    list(FILTER folders EXCLUDE REGEX "^/opt/python/cp")
    set_target_properties(${{target}} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${{folders}}")
  endif()
endforeach()
# Python needs none of the C++ bindings, and one extension module. They are most of the build.
list(FILTER AMENT_EXTENSIONS_rosidl_generate_idl_interfaces EXCLUDE REGEX "_cpp:")
macro(rosidl_generator_py_get_typesupports names)
  set(${{names}} rosidl_typesupport_c)
endmacro()
rosidl_generate_interfaces({package} {files} DEPENDENCIES ${{needs}})
ament_package()
"""
_PACKAGE_XML = """<package format="3">
  <name>{package}</name><version>0.0.0</version><description>Generated</description>
  <maintainer email="nobody@goal-recognition.invalid">goal_recognition</maintainer>
  <license>Apache-2.0</license><member_of_group>rosidl_interface_packages</member_of_group>
</package>
"""
_NEEDS = ("action_msgs", "builtin_interfaces", "geometry_msgs", "nav_msgs", "std_msgs")


class RosUnavailableError(GoalRecognitionError):
    """ROS 2 cannot be used on this machine. The message says what is lacking."""


def ensure_interfaces() -> None:
    """Make every package of `DEFINITIONS` importable, or say why it cannot be."""
    if importlib.util.find_spec("rclpy") is None:
        raise RosUnavailableError(
            "rclpy is not installed (the [ros] extra has it for x86-64 Linux, Python 3.10 to 3.13)"
        )
    missing = [name for name in DEFINITIONS if importlib.util.find_spec(name) is None]
    if not missing:
        return
    try:
        version = importlib.metadata.version("ros-rclpy")
    except importlib.metadata.PackageNotFoundError:
        raise RosUnavailableError(
            f"this ROS installation lacks {', '.join(missing)}; install with rosdep"
        ) from None
    home = _home(version)
    with (home / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # nodes that start together build once
        if unbuilt := [package for package in missing if not (home / package).exists()]:
            _build(unbuilt, home)
    for package in missing:
        _load(home / package)


def _home(rclpy_version: str) -> Path:
    """A folder for this Python and these definitions, in the environment if that is writable."""
    key = repr((DEFINITIONS, _CMAKE_LISTS, rclpy_version, sys.version, sys.prefix))
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = Path(sys.prefix, "var") if os.access(sys.prefix, os.W_OK) else cache
    home = root / "goal_recognition" / hashlib.sha256(key.encode()).hexdigest()[:16]
    try:
        home.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RosUnavailableError(f"cannot create {home}: {error.strerror}") from None
    return home


def _build(packages: list[str], home: Path) -> None:
    """Side by side, since CMake's configuration takes a third of the time and uses one core."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    for tool in os.environ.get("CC") or "cc", os.environ.get("CXX") or "c++", "cmake", "ninja":
        if not shutil.which(tool.split()[0], path=path):
            raise RosUnavailableError(f"{tool} is needed to build {packages[0]}, and is missing")
    print(f"Generating {', '.join(packages)} (first use only) ...", file=sys.stderr, flush=True)
    environment = {**os.environ, "PATH": path, "AMENT_PREFIX_PATH": sys.prefix}
    shutil.rmtree(home / "unfinished", ignore_errors=True)
    with tempfile.TemporaryDirectory() as folder:
        configure, build = {}, {}
        for package in packages:
            source = Path(folder, package)
            _write_sources(package, source)
            options = {
                "BUILD_TESTING": "OFF",
                "CMAKE_INSTALL_PREFIX": home / "unfinished" / package,
                "CMAKE_INSTALL_RPATH": "$ORIGIN;$ORIGIN/../..",
                "CMAKE_PREFIX_PATH": sys.prefix,
                "PYTHON_INSTALL_DIR": "lib/python",
                "Python3_EXECUTABLE": sys.executable,
            }
            configure[package] = ["cmake", "-GNinja", f"-S{source}", f"-B{source}.build"]
            configure[package] += [f"-D{name}={value}" for name, value in options.items()]
            build[package] = ["ninja", "-C", f"{source}.build", "install"]
        _run_all(configure, environment, home)
        _run_all(build, environment, home)
    for package in packages:
        (home / "unfinished" / package).rename(home / package)


def _run_all(commands: dict[str, list[str]], environment: dict[str, str], logs: Path) -> None:
    running = {}
    try:
        for package, command in commands.items():
            with (logs / f"{package}.log").open("w") as log:
                running[package] = subprocess.Popen(
                    command, env=environment, stdout=log, stderr=log, start_new_session=True
                )
        for package, process in running.items():
            if process.wait() != 0:
                raise RosUnavailableError(f"{package} failed to build; see {logs / package}.log")
    finally:
        for process in running.values():
            if process.poll() is None:  # as on Ctrl-C; the compilers must end too
                os.killpg(process.pid, signal.SIGTERM)
                process.wait()


def _write_sources(package: str, source: Path) -> None:
    files = DEFINITIONS[package]
    for name, text in files.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(textwrap.dedent(text).strip() + "\n")
    (source / "package.xml").write_text(_PACKAGE_XML.format(package=package))
    needs = _NEEDS if package == "nav2_msgs" else ("geometry_msgs", "std_msgs")
    (source / "CMakeLists.txt").write_text(
        _CMAKE_LISTS.format(package=package, files=" ".join(files), needs=" ".join(needs))
    )


def _load(prefix: Path) -> None:
    # The middleware opens these by bare name, which finds a library that is already loaded.
    for library in prefix.glob("lib/*__rosidl_typesupport_*_c.so"):
        ctypes.CDLL(str(library))
    sys.path.append(str(prefix / "lib" / "python"))
