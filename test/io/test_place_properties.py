"""Any places come back from every format, and a damaged file gives goals or an InputError."""

import json

import pytest
import site_files as site

from goal_recognition.core.errors import InputError
from goal_recognition.io.goals import parse_goals

pytest.importorskip("hypothesis", reason="property tests need the dev extra")
from hypothesis import given, settings
from hypothesis import strategies as st

seeded = settings(max_examples=150, derandomize=True, deadline=None, database=None)

METRES = st.integers(-(10**7), 10**7).map(lambda millimetres: millimetres / 1000)
PLACES = st.dictionaries(
    st.text("01e.-_nO~*/|^:#,'\"[é倉🚪", min_size=1, max_size=5),
    st.tuples(METRES, METRES),
    min_size=1,
    max_size=4,
)
STRANGERS = st.sampled_from([None, "", "a\nb", 0, -1, 1e12, [], [[]], [0, 0], {}, {"x": 1}])


def slots(tree):
    """Every container in a tree, with each of its keys."""
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], (dict, list)):
            yield from slots(tree[key])


@seeded
@given(PLACES, st.sampled_from(site.WRITERS), st.sampled_from(list(site.STYLES)))
def test_any_places_come_back_as_written(places, write, style):
    found = parse_goals(site.STYLES[style](write(places)), "site")
    assert {goal.name: goal.position for goal in found.goals} == places


@pytest.mark.filterwarnings("ignore::UserWarning")
@seeded
@given(st.sampled_from(site.WRITERS), st.data())
def test_a_file_with_values_of_the_wrong_kind_is_read_or_refused_in_one_line(write, data):
    tree = json.loads(json.dumps(write(site.SCENE)))
    damaged = data.draw(st.lists(st.sampled_from(list(slots(tree))), min_size=1, max_size=3))
    for container, key in damaged:
        container[key] = data.draw(STRANGERS)
    refusal = None
    try:
        parse_goals(json.dumps(tree), "site")
    except InputError as error:
        refusal = str(error)
    assert refusal is None or (refusal.startswith("site") and "\n" not in refusal)
