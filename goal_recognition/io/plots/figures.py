"""Saves matplotlib figures without a display, and keeps names in them as they were written."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath, file_errors, printable, quoted, warn
from goal_recognition.io.saving import check_folder

if TYPE_CHECKING:  # matplotlib takes long to load, and most runs draw nothing
    from matplotlib.figure import Figure

PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
COLOURS = [f"C{k}" for k in (0, 1, 2, 3, 4, 5, 6, 8, 9)]  # C7 is grey, kept for minor goals


def literal(name: str) -> str:
    """`name` for matplotlib, which takes $x$ for mathematics and hides _x from legends."""
    text = printable(name if len(name) <= 60 else name[:59] + "…").replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def check_plot_path(path: FilePath, suffixes: tuple[str, ...] = PLOT_SUFFIXES) -> None:
    """Refuse, before any long work, a path that no plot could be saved to."""
    if Path(path).suffix.lower() not in suffixes:
        raise InputError(f"{path}: a plot's name must end in one of {', '.join(suffixes)}")
    check_folder(path)


def has_pages(path: FilePath) -> bool:
    return Path(path).suffix.lower() == ".pdf"


@contextmanager
def save_figures(path: FilePath) -> Iterator[Callable[[Figure], None]]:
    """Give a function that saves a figure to `path`: in a PDF, as its next page."""
    import matplotlib
    from matplotlib.backends.backend_pdf import PdfPages

    def save(figure: Figure) -> None:
        undrawable = _choose_fonts(figure)
        if undrawable and Path(path).suffix.lower() != ".svg":
            warn(f"{path}: no font here has {quoted(undrawable)}; install one, or plot to .svg")
        with file_errors(path), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            if pages is not None:
                pages.savefig(figure)
            else:
                figure.savefig(str(path), dpi=120)

    with ExitStack() as stack:
        # In SVG, text stays text, for the viewer's fonts to draw.
        stack.enter_context(matplotlib.rc_context({"svg.fonttype": "none", "text.usetex": False}))
        with file_errors(path):
            pages = stack.enter_context(PdfPages(str(path))) if has_pages(path) else None
        yield save


def _choose_fonts(figure: Figure) -> str:
    """Give each text a font that has its characters. Returns a text for which there is none."""
    from matplotlib.text import Text

    undrawable = ""
    for text in figure.findobj(Text):
        words = text.get_text()
        if not words.isascii():
            family = _family_with(frozenset(map(ord, words.replace("\n", ""))))
            undrawable = undrawable if family else words
            text.set_fontfamily(family or "sans-serif")
    return undrawable


@functools.lru_cache(maxsize=256)
def _family_with(characters: frozenset[int]) -> str | None:
    from matplotlib.font_manager import fontManager, get_font

    upright = (f for f in fontManager.ttflist if f.style == "normal" and f.weight in (400, 500))
    for font in sorted(upright, key=lambda font: (font.name != "DejaVu Sans", font.name)):
        with suppress(OSError, RuntimeError):  # a font may be gone since matplotlib listed it
            if "Last Resort" not in font.name and all(
                map(get_font(font.fname).get_char_index, characters)
            ):
                return font.name
    return None
