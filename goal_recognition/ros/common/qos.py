"""The quality-of-service profiles that the nodes use."""

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy


def newest(depth: int = 1) -> QoSProfile:
    """Best effort and volatile: it matches every publisher, and never waits for a resend."""
    return QoSProfile(depth=depth, reliability=ReliabilityPolicy.BEST_EFFORT)


def reliable(depth: int = 1) -> QoSProfile:
    return QoSProfile(depth=depth)


def latched(depth: int = 1) -> QoSProfile:
    """Reliable and transient local: a late subscriber gets what was last published."""
    return QoSProfile(depth=depth, durability=DurabilityPolicy.TRANSIENT_LOCAL)
