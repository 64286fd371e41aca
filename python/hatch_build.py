"""Compiles takt into the wheel. TAKT_TARGET, such as darwin/arm64, chooses another platform than this one."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import sys_tags

# The binary is static, so any Linux will do. Go 1.26 needs macOS 12.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}
STAMP = "github.com/takt/takt/internal/cli.stamp"


class CompileTakt(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            raise RuntimeError("takt has no sdist, since the Go source lies outside python/; build with --wheel")
        if not shutil.which("go"):
            raise RuntimeError("building takt needs Go 1.26 or later on the PATH; or install a built wheel")
        system, processor, tag = target()
        self.scratch = tempfile.TemporaryDirectory()
        editable = version == "editable"
        folder = Path(self.root, "src/takt/bin") if editable else Path(self.scratch.name)
        binary = folder / ("takt.exe" if system == "windows" else "takt")
        link = f"-ldflags=-s -w -X {STAMP}=v{self.metadata.version}"
        subprocess.run(
            ["go", "build", "-trimpath", "-buildvcs=false", link, "-o", binary, "./cmd/takt"],
            cwd=Path(self.root).parent,
            env=os.environ | {"CGO_ENABLED": "0", "GOOS": system, "GOARCH": processor, "GOAMD64": "v1"},
            check=True,
        )
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")
        if not editable:
            build_data["force_include"][str(binary)] = f"takt/bin/{binary.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def target() -> tuple[str, str, str]:
    """Returns GOOS, GOARCH and the wheel's platform tag. By default the wheel is for the Python that builds it."""
    if name := os.environ.get("TAKT_TARGET"):
        if name not in PLATFORM_TAGS:
            raise RuntimeError(f"TAKT_TARGET is {name!r}; choose from {', '.join(PLATFORM_TAGS)}")
        system, processor = name.split("/")
        return system, processor, PLATFORM_TAGS[name]
    system, processor = subprocess.check_output(["go", "env", "GOHOSTOS", "GOHOSTARCH"], text=True).split()
    return system, processor, next(sys_tags()).platform
