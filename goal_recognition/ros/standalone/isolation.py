"""A DDS domain of one's own on the loopback interface, from which no real robot can be reached.

Cyclone DDS still listens on all addresses, but announces and sends on loopback only.
"""

from __future__ import annotations

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.io.share import share_path

DOMAINS = range(61, 101)  # above the robots' usual ids, and below Linux's ephemeral ports
_CONFINABLE = ("rmw_fastrtps_cpp", "rmw_cyclonedds_cpp")
_OUTWARD = (
    "FASTDDS_BUILTIN_TRANSPORTS",
    "FASTDDS_ENVIRONMENT_FILE",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",  # the profiles do its job, and clash with it
    "ROS_SECURITY_ENABLE",
    "ROS_STATIC_PEERS",
    "ROS_SUPER_CLIENT",
)


@contextmanager
def private_domain() -> Iterator[int]:
    """Set this process's environment, which its children inherit. Enter before `rclpy.init`."""
    before = dict(os.environ)
    domain, lease = _lease()
    for name in _OUTWARD:
        os.environ.pop(name, None)
    if os.environ.get("RMW_IMPLEMENTATION") not in _CONFINABLE:
        os.environ.pop("RMW_IMPLEMENTATION", None)
    fast_dds = str(share_path("config/loopback_fastdds.xml"))
    os.environ.update(
        ROS_DOMAIN_ID=str(domain),
        ROS_AUTOMATIC_DISCOVERY_RANGE="SYSTEM_DEFAULT",  # that is, what the profiles say
        FASTRTPS_DEFAULT_PROFILES_FILE=fast_dds,
        FASTDDS_DEFAULT_PROFILES_FILE=fast_dds,
        CYCLONEDDS_URI=share_path("config/loopback_cyclonedds.xml").read_text(),
        # Gazebo has a transport of its own, in each generation.
        GAZEBO_IP="127.0.0.1",
        GAZEBO_MASTER_URI=f"http://127.0.0.1:{11400 + domain}",
        GZ_IP="127.0.0.1",
        GZ_PARTITION=f"goal_recognition_{domain}",
    )
    try:
        yield domain
    finally:
        lease.close()
        os.environ.clear()
        os.environ.update(before)


def _lease() -> tuple[int, socket.socket]:
    """A domain that no program on this machine uses, held for as long as the socket is open."""
    for domain in DOMAINS:
        if str(domain) == os.environ.get("ROS_DOMAIN_ID"):
            continue
        base = 7400 + 250 * domain  # DDS's ports: discovery, then each participant's own
        lease = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            lease.bind(("127.0.0.1", base + 5))  # one that DDS leaves unused
            for port in [base, *range(base + 10, base + 250, 2)]:
                with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
                    probe.bind(("127.0.0.1", port))
        except OSError:
            lease.close()
        else:
            return domain, lease
    raise GoalRecognitionError(f"DDS domains {DOMAINS[0]} to {DOMAINS[-1]} are all in use")
