"""Builds the program with Go, and puts it into the wheel. GOOS and GOARCH choose the platform."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program is static, so one Linux wheel suits every C library.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}


class ProgramHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("building tandem-csp from source needs Go on the PATH; a built wheel does not")
        project = Path(self.root).parent
        target = subprocess.run(["go", "env", "GOOS", "GOARCH"], cwd=project, check=True, capture_output=True, text=True)
        platform = "/".join(target.stdout.split())
        name = "tandem.exe" if platform.startswith("windows") else "tandem"
        self.scratch = tempfile.TemporaryDirectory()
        program = Path(self.scratch.name, name)
        command = ["go", "build", "-trimpath", "-ldflags=-s -w", "-o", str(program), "./cmd/tandem"]
        subprocess.run(command, cwd=project, check=True, env={**os.environ, "CGO_ENABLED": "0"})
        build_data["force_include"][str(program)] = f"tandem_csp/bin/{name}"
        build_data["force_include"][str(project / "LICENSE")] = "tandem_csp/LICENSE"
        build_data["pure_python"] = False
        if platform in PLATFORM_TAGS:
            build_data["tag"] = f"py3-none-{PLATFORM_TAGS[platform]}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
