"""Planners by name."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

from goal_recognition.core.errors import InputError
from goal_recognition.core.grid import Grid
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.planner import FieldSource, Planner
from goal_recognition.core.routes import RouteGraph
from goal_recognition.core.settings import Settings, setting
from goal_recognition.io.maps import is_map_file, read_map
from goal_recognition.io.meshes import read_mesh
from goal_recognition.io.reporting import FilePath
from goal_recognition.io.routes import read_routes
from goal_recognition.planners.sampling.ompl import ALGORITHMS, OmplPlanner, OmplSettings
from goal_recognition.planners.straight import StraightLinePlanner

if TYPE_CHECKING:
    import trimesh

World = Union[Grid, "trimesh.Trimesh", None]

OMPL_OPTIONS = tuple(name for name in OmplSettings.specs() if name != "algorithm")


@dataclass(frozen=True)
class PlannerSettings(Settings):
    planner: str = setting(
        "auto",
        "What plans the paths: auto is field on a map, and straight in open space.",
        choices=("auto", "straight", "field", *ALGORITHMS),
    )
    robot_radius: float = setting(
        0.0, "Metres that paths keep from obstacles. A suite's problems state their own.", 0
    )


def read_world(path: FilePath | None) -> World:
    """An occupancy map or a mesh, by the file's name. No file means open space."""
    if path is None:
        return None
    return read_map(path) if is_map_file(path) else read_mesh(str(path))


def check_dimensions(world: World, dimensions: int) -> None:
    """Refuse goals of `dimensions` that do not fit the world."""
    if world is not None and dimensions != (2 if isinstance(world, Grid) else 3):
        kind, form = ("an occupancy map", "x, y") if dimensions == 3 else ("a mesh", "x, y, z")
        raise InputError(f"the goals are {dimensions}D, but on {kind} they must be [{form}]")


def planner_in(
    world: World,
    settings: PlannerSettings,
    ompl: dict[str, Any],
    inflation: Inflation,
    routes: RouteGraph | None = None,
) -> Planner:
    name = settings.planner
    if routes:
        from goal_recognition.planners.routes import RoutePlanner

        free = planner_in(world, settings, ompl, inflation)
        if not isinstance(free, FieldSource) or not isinstance(world, (Grid, type(None))):
            raise InputError(f"{routes.source}: lanes need the planner field or straight, in 2D")
        return RoutePlanner(routes, free)
    if name == "straight" or (world is None and name in ("auto", "field")):
        return StraightLinePlanner()  # which is what a field gives in open space
    if world is None:
        raise InputError(f"the planner {name} needs a map or a mesh; in open space use straight")
    if name in ALGORITHMS:
        return OmplPlanner(world, OmplSettings(algorithm=name, **ompl), settings.robot_radius)
    # Imported here, as scipy takes longer to load than open space takes to solve.
    from goal_recognition.planners.fields.planner import FieldPlanner
    from goal_recognition.planners.fields.voxels import mesh_field_planner

    if isinstance(world, Grid):
        return FieldPlanner(world, settings.robot_radius, inflation)
    return mesh_field_planner(world, settings.robot_radius)


def make_planner(
    map: FilePath | None = None,
    planner: str = PlannerSettings.planner,
    robot_radius: float = PlannerSettings.robot_radius,
    *,
    inflation_radius: float = Inflation.inflation_radius,
    cost_scaling_factor: float = Inflation.cost_scaling_factor,
    routes: FilePath | None = None,
    **ompl: Any,
) -> Planner:
    """A planner for a map's YAML file, a mesh, or open space. Reuse it: it keeps its fields.

    `routes` is a route graph in the frame `map`, to which the teammate keeps.
    Further keywords are the settings of OMPL's planners, such as `time_limit`.
    """
    settings = PlannerSettings(planner, robot_radius)
    for name in ompl:
        if planner not in ALGORITHMS or name not in OMPL_OPTIONS:
            raise InputError(f"the planner {planner} has no setting {name}")
    inflation = Inflation(inflation_radius, cost_scaling_factor)
    graph = None if routes is None else read_routes(routes)
    return planner_in(read_world(map), settings, ompl, inflation, graph)
