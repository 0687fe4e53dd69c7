import runpy
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_derived_files_are_up_to_date(tmp_path):
    for folder in "docs/reference", "worlds":
        (tmp_path / folder).mkdir(parents=True)
    runpy.run_path(str(ROOT / "scripts/derived_files.py"))["write_derived_files"](tmp_path)
    made = {path.relative_to(tmp_path): path.read_bytes() for path in tmp_path.rglob("*.*")}
    assert len(made) == 3
    stale = [name for name, content in made.items() if (ROOT / name).read_bytes() != content]
    assert not stale, "run scripts/generate"
