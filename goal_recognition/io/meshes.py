"""Reads 3D worlds from the mesh formats that trimesh knows."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath

if TYPE_CHECKING:
    import trimesh

MESH_SUFFIXES = (".dae", ".glb", ".obj", ".off", ".ply", ".stl")
MAX_MESH_BYTES = 100_000_000
MAX_TRIANGLES = 2_000_000


def read_mesh(path: FilePath) -> trimesh.Trimesh:
    """All of a file's triangles as one mesh, in the file's own coordinates."""
    path = Path(path)
    if not path.is_file():
        raise InputError(f"{path}: there is no such mesh file; check the path")
    if path.suffix.lower() not in MESH_SUFFIXES:
        raise InputError(f"{path}: a mesh's name must end in one of {', '.join(MESH_SUFFIXES)}")
    if path.stat().st_size > MAX_MESH_BYTES:
        raise InputError(
            f"{path}: the file has {path.stat().st_size / 1e6:,.0f} MB, but a mesh may have "
            f"{MAX_MESH_BYTES / 1e6:,.0f} MB at most; simplify it"
        )
    try:
        import trimesh

        mesh = trimesh.load(str(path), force="mesh", process=False)
    except ImportError as error:
        raise InputError(
            f"{path}: reading this mesh needs {error.name or 'another library'}; "
            "pip install 'goal_recognition[mesh]'"
        ) from error
    except Exception as error:  # each of trimesh's parsers fails in its own way
        raise InputError(f"{path}: cannot be read as a mesh ({error}); export it again") from error
    if not isinstance(mesh, trimesh.Trimesh) or not len(mesh.faces):
        raise InputError(f"{path}: holds no triangles; export the world's surfaces")
    if len(mesh.faces) > MAX_TRIANGLES:
        raise InputError(
            f"{path}: has {len(mesh.faces):,} triangles, but a mesh may have "
            f"{MAX_TRIANGLES:,} at most; simplify it"
        )
    if not 0 <= mesh.faces.min() <= mesh.faces.max() < len(mesh.vertices):
        raise InputError(f"{path}: a triangle names a vertex that is not there; export it again")
    if not np.isfinite(mesh.vertices).all():
        raise InputError(f"{path}: a vertex holds NaN or infinity; export it again")
    return mesh
