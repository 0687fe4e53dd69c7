"""Ways that meet: across, head-on, and both ways through one gap."""

import json

from goal_recognition.cli.main import main


def test_the_forecast_keeps_apart_robots_that_would_collide(capsys):
    assert main(["experiment", "--scenario", "crossing", "--runs", "2", "--json"]) == 0
    result = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert (result["runs"], result["not_arrived"]) == (6, 0)
    assert result["ogr_unaware"] < result["ogr"] < 1.2 * result["ogr_unaware"]
    assert [kind["kind"] for kind in result["kinds"]] == ["across", "head-on", "gap"]
    for figures in [result, *result["kinds"]]:
        assert figures["closest"] > 0.6
        assert figures["closest_unaware"] < 0.3
