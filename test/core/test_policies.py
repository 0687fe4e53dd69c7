import pytest

from goal_recognition.core.geometry import Pose
from goal_recognition.core.goals import Goal
from goal_recognition.core.support.claims import Claim, free_pose
from goal_recognition.core.support.forecast import Forecast
from goal_recognition.core.support.policies import PolicySettings, make_policy
from goal_recognition.core.support.trust import TrustSettings, WaryPolicy

LEFT, RIGHT = Pose(4, 2), Pose(4, -2)
GOALS = [Goal("a", (6, -2), supports=(LEFT,)), Goal("b", (6, 2), supports=(RIGHT,))]


def chooser(policy, goals=GOALS):
    chosen = make_policy(goals, PolicySettings(policy=policy))

    def choose(chance_of_a, time=0.0, at=(0, 0)):
        target = chosen.choose(Forecast(time, {"a": chance_of_a, "b": 1 - chance_of_a}, at))
        return target and target.poses[0]

    return choose


def test_top_waits_for_a_lead_and_takes_even_the_papers_flat_ones():
    choose = chooser("top")
    assert [choose(0.5), choose(0.505), choose(0.52)] == [None, None, LEFT]


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_a_mild_prior_alone_moves_nobody(policy):
    choose = chooser(policy)
    assert [choose(0.6, time) for time in range(5)] == [None] * 5


def test_top_switches_to_a_narrow_leader_only_once_it_has_lasted():
    choose = chooser("top")
    steps = [(0.7, 0), (0.4, 1), (0.6, 1.5), (0.4, 2), (0.4, 2.9), (0.4, 3)]
    assert [choose(*step) for step in steps] == [LEFT] * 5 + [RIGHT]


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_a_clear_change_of_mind_is_followed_at_once(policy):
    choose = chooser(policy)
    assert [choose(0.95), choose(0.05)] == [LEFT, RIGHT]


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_a_goal_without_a_support_position_means_standing_still(policy):
    choose = chooser(policy, [GOALS[0], Goal("b", (6, 2))])
    assert [choose(0.95), choose(0.05)] == [LEFT, None]


def test_top_takes_a_narrow_lead_at_once_when_the_teammate_is_at_that_goal():
    choose = chooser("top")
    assert [choose(0.8), choose(0.45, at=(5.8, 2))] == [LEFT, RIGHT]


def test_hedge_heads_for_the_weighted_mean_once_the_teammate_is_under_way():
    choose = chooser("hedge")
    assert choose(0.6) is None
    assert choose(0.6, at=(1, 0))[:2] == pytest.approx((4, 0.4))
    assert choose(0.5, at=(2, 0))[:2] == pytest.approx((4, 0.4))  # too small a shift to resend
    assert choose(0.35, at=(3, 0))[:2] == pytest.approx((4, -0.6))


def test_hedge_commits_when_the_teammate_arrives_however_flat_the_ranking():
    choose = chooser("hedge")
    choose(0.5)
    assert choose(0.55, at=(5.8, -2)) == LEFT


def test_the_earlier_claim_keeps_a_position_and_the_later_takes_the_next():
    first, second = Claim(1, "z", LEFT), Claim(2, "a", Pose(4.2, 2))
    assert free_pose([LEFT, RIGHT], first, [second]) == LEFT
    assert free_pose([second.pose, RIGHT], second, [first]) == RIGHT
    assert free_pose([second.pose], second, [first]) is None


def test_a_supporter_stays_where_it_is_when_a_better_position_falls_free():
    assert free_pose([LEFT, RIGHT], Claim(1, "a", RIGHT), []) == RIGHT


def wary_chooser(policy, **settings):
    wary = WaryPolicy(
        lambda: make_policy(GOALS, PolicySettings(policy=policy)), TrustSettings(**settings)
    )

    def choose(chance_of_a, at=(0, 0), time=0.0, **doubts):
        target = wary.choose(Forecast(time, {"a": chance_of_a, "b": 1 - chance_of_a}, at, **doubts))
        return target and target.poses[0]

    return wary, choose


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_before_the_teammate_has_moved_only_a_clear_forecast_sets_or_changes_the_target(policy):
    _, choose = wary_chooser(policy)
    drifting = [choose(0.6 + k / 100, at=(k, 0), time=k, moved=False) for k in range(4)]
    assert drifting == [None] * 4
    assert choose(0.8, moved=False) == LEFT
    assert [choose(0.35, time=k, at=(k, 0), moved=False) for k in range(4)] == [LEFT] * 4
    assert choose(0.05, moved=False) == RIGHT


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_it_holds_while_no_goal_fits_and_does_not_flutter_at_the_limit(policy):
    _, choose = wary_chooser(policy)
    chances = [0.45, 0.55, 0.45, 0.55, 0.3, 0.2, 0.45]
    assert [choose(0.9, none_of_these=c) for c in chances] == [LEFT, *[None] * 4, LEFT, LEFT]


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_once_a_goal_fits_again_the_old_target_needs_the_lead(policy):
    _, choose = wary_chooser(policy)
    assert [choose(0.9), choose(0.9, none_of_these=0.9), choose(0.4)] == [LEFT, None, None]
    assert choose(0.25) == RIGHT


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_a_forecast_with_unplanned_goals_leaves_no_trace(policy):
    _, choose = wary_chooser(policy)
    assert [choose(1.0, unplanned=1), choose(0.5)] == [None, None]
    assert [choose(0.1), choose(1.0, unplanned=1), choose(0.5)] == [RIGHT, None, RIGHT]


@pytest.mark.parametrize("moved", [True, False])
def test_after_an_outage_priors_alone_do_not_start_the_old_drive_again(moved):
    wary, choose = wary_chooser("top")
    choose(0.9)
    wary.interrupt()
    assert choose(0.5, moved=moved) == (LEFT if moved else None)


def test_both_kinds_of_doubt_can_be_switched_off():
    _, choose = wary_chooser("top", none_of_these_limit=1, wait_for_plans=False)
    assert choose(0.9, none_of_these=1 + 1e-9, unplanned=1) == LEFT


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_the_station_that_the_teammate_is_parked_at_is_not_taken_for_its_goal(policy):
    _, choose = wary_chooser(policy)
    assert [choose(0.6, (5.8, -2), time, moved=False) for time in range(9)] == [None] * 9
    assert choose(0.2, (5.8, -1), 9) == RIGHT


@pytest.mark.parametrize("policy", ["top", "hedge"])
def test_a_teammate_that_reached_a_goal_while_the_observer_was_down_is_supported(policy):
    wary, choose = wary_chooser(policy)
    choose(0.5, moved=False)
    wary.interrupt()
    assert choose(0.6, (5.8, -2), moved=False) == LEFT
