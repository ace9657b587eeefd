"""What the pages share: controls, figures and the player. Only `watch` is public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from aco_ui.notebook import watch

__all__ = ["watch"]


def __getattr__(name: str) -> Any:
    if name == "watch":  # on first use, since the commands start from this package too
        return import_module(f"{__name__}.notebook").watch
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
