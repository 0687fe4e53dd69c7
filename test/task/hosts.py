"""The soccer task across three hosts on a lossy network. Prints what happened as JSON.

Run it in a network namespace of its own (see test_hosts.py), which becomes the teammate's host.
"""

import json
import os
import subprocess
import threading
import time
from dataclasses import asdict

from goal_recognition.io.share import share_path
from goal_recognition.task.processes import node_command, processes
from goal_recognition.task.referee import referee
from goal_recognition.task.soccer import GOALS_FILE, soccer_field
from goal_recognition.task.trial import Trial

LOSS_PERCENT, PARTITION_SECONDS = 20, 5.0
LOSS = f"""
add table ip loss
add chain ip loss arriving {{ type filter hook input priority 0; }}
add rule ip loss arriving iifname != "lo" numgen random mod 100 < {LOSS_PERCENT} counter drop
"""


def run(command, host=(), **options):
    words = [*host, *command.split()]
    return subprocess.run(words, check=True, text=True, capture_output=True, **options).stdout


def join(host, device, number):
    run("ip link set lo up", host)
    run(f"ip address add 10.77.0.{number}/24 dev {device}", host)
    run(f"ip link set {device} up", host)
    run(f"ip route add 224.0.0.0/4 dev {device}", host)
    run("nft -f -", host, input=LOSS)


def add_host(children, number):
    """Returns the prefix that runs a command on the new host."""
    pid = children.start(["unshare", "--net", "sleep", "600"]).pid
    while os.readlink(f"/proc/{pid}/ns/net") == os.readlink("/proc/self/ns/net"):
        time.sleep(0.01)
    run(f"ip link add port{number} type veth peer name eth0 netns {pid}")
    run(f"ip link set port{number} master switch up")
    host = ["nsenter", "--net", "--target", str(pid)]
    join(host, "eth0", number)
    return host


def partition():
    """The hosts keep their links, and so do not notice, as when an access point fails."""
    for port in "port2", "port3":
        run(f"ip link set {port} nomaster")
    time.sleep(PARTITION_SECONDS)
    for port in "port2", "port3":
        run(f"ip link set {port} master switch")


def main():
    assert len(run("ip -oneline link show up").splitlines()) == 0, "needs an empty namespace"
    for name in "FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE", "CYCLONEDDS_URI":
        os.environ.pop(name, None)
    os.environ["FASTDDS_BUILTIN_TRANSPORTS"] = "UDPv4"  # shared memory would bypass the network
    run("ip link add switch type bridge mcast_snooping 0")
    join([], "switch", 1)
    goals = {"goals_file": str(share_path(GOALS_FILE))}
    with processes() as children:
        observer, supporter = add_host(children, 2), add_host(children, 3)
        for host, module, namespace, parameters in [
            ([], "task.embedded_field", "/teammate", {"parts": ["teammate"]}),
            (observer, "task.embedded_field", "/observer", {"parts": ["planner"]}),
            (observer, "ros.observer", "/supporter", goals),
            (
                supporter,
                "task.embedded_field",
                "/supporter",
                {"parts": ["supporter"], "start": "start_1"},
            ),
            (supporter, "ros.coordinator", "/supporter", goals),
        ]:
            children.start(host + node_command(f"goal_recognition.{module}", namespace, parameters))
        outage = threading.Thread(target=partition)

        def cut_once_the_supporter_is_driving(moment):
            if moment.supporter.y < 1.0 and outage.ident is None:
                outage.start()

        with referee(children.check) as judge:
            judge.wait_until_ready()
            trial = Trial(soccer_field(), "goal_4", "start_1")
            outcome = judge.play(trial, cut_once_the_supporter_is_driving)
        outage.join()
        rules = [run("nft list ruleset", host) for host in ([], observer, supporter)]
        dropped = [int(text.split("packets")[1].split()[0]) for text in rules]
        print(json.dumps({**asdict(outcome), "dropped": dropped, "log": children.output}))


if __name__ == "__main__":
    main()
