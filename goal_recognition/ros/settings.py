"""The settings that each node has. No ROS is imported, so the docs can be made from them."""

from __future__ import annotations

from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.methods.by_name import MethodSettings
from goal_recognition.core.settings import Settings
from goal_recognition.core.support.keeping_clear import ClearanceSettings
from goal_recognition.core.support.policies import PolicySettings
from goal_recognition.core.support.state_machine import NavigationSettings
from goal_recognition.core.support.trust import TrustSettings
from goal_recognition.ros.coordinator.settings import CoordinatorSettings
from goal_recognition.ros.observer.settings import ObserverSettings

NODE_SETTINGS: dict[str, list[type[Settings]]] = {
    "observer": [ObserverSettings, MethodSettings, EstimatorSettings, Inflation],
    "coordinator": [
        CoordinatorSettings,
        NavigationSettings,
        TrustSettings,
        PolicySettings,
        ClearanceSettings,
    ],
}
