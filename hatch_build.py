"""requirements.txt has pytest, so that a clone can run its tests. The package does not need it."""

from __future__ import annotations

from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface
from packaging.requirements import Requirement


class PytestForDevelopers(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        for line in list(metadata["dependencies"]):
            if Requirement(line).name == "pytest":
                metadata["dependencies"].remove(line)
                metadata["optional-dependencies"]["dev"].append(line)
