"""Puts the Go sources into the source distribution, and the program into the wheel. GOOS and GOARCH choose the platform."""

import json
import os
import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PROGRAM = "./cmd/tandem"
VERSION_PACKAGE = "github.com/tandem-csp/tandem/internal/system/version"
# A source distribution has the Go module in this folder, with its commit in this file.
SOURCES, COMMIT_FILE = "go", "COMMIT"
# The program is static, and runs on every processor of its kind, whatever the builder's own settings.
GO_SETTINGS = {"CGO_ENABLED": "0", "GOAMD64": "v1", "GOARM64": "v8.0", "GOWORK": "off"}
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|patents)(\.md|\.txt)?", re.IGNORECASE)


class ProgramHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("building tandem-csp from source needs Go on the PATH; a built wheel does not")
        root = Path(self.root).resolve()
        self.module = root / SOURCES if (root / SOURCES).is_dir() else root.parent
        self.scratch = tempfile.TemporaryDirectory()
        files = self.sources() if self.target_name == "sdist" else self.program(build_data)
        build_data["force_include"] |= {str(source): target for target, source in files.items()}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def go(self, *arguments: str) -> str:
        return subprocess.check_output(["go", *arguments], cwd=self.module, env=os.environ | GO_SETTINGS, encoding="utf-8")

    def packages(self, fields: str, *patterns: str) -> Iterator[dict[str, Any]]:
        # The objects follow each other without a separator, and only they end at the start of a line.
        for text in self.go("list", f"-json={fields}", *patterns).split("\n}")[:-1]:
            yield json.loads(text + "}")

    def commit(self) -> str:
        if (self.module / COMMIT_FILE).exists():
            return (self.module / COMMIT_FILE).read_text(encoding="utf-8")
        # Without this test, git would answer for any repository that the sources happen to lie in.
        if not (self.module / ".git").exists() or shutil.which("git") is None:
            return ""
        return subprocess.run(
            ["git", "rev-parse", "--verify", "-q", "HEAD"], cwd=self.module, capture_output=True, text=True
        ).stdout.strip()

    def sources(self) -> dict[str, Path]:
        """Return what building the program takes on any platform, by its path in the distribution."""
        paths = [self.module / name for name in ("go.mod", "go.sum", "LICENSE", f"{PROGRAM}/default.pgo")]
        kinds = "GoFiles", "IgnoredGoFiles", "SFiles", "IgnoredOtherFiles", "EmbedFiles"
        for package in self.packages(",".join(["Dir", *kinds]), "./..."):
            paths += [Path(package["Dir"], name) for kind in kinds for name in package.get(kind, [])]
        files = {path.relative_to(self.module).as_posix(): path for path in paths if not path.name.endswith("_test.go")}
        files[COMMIT_FILE] = Path(self.scratch.name, COMMIT_FILE)
        files[COMMIT_FILE].write_text(self.commit(), encoding="utf-8")
        return {f"{SOURCES}/{name}": path for name, path in files.items()}

    def program(self, build_data: dict[str, Any]) -> dict[str, Path]:
        """Build the program and tag the wheel. Return it and its licences, by their paths in the wheel."""
        system, processor, *host = self.go("env", "GOOS", "GOARCH", "GOHOSTOS", "GOHOSTARCH").split()
        program = Path(self.scratch.name, "tandem.exe" if system == "windows" else "tandem")
        stamps = (
            f"-X {VERSION_PACKAGE}.packageVersion=v{self.metadata.version} -X {VERSION_PACKAGE}.packageCommit={self.commit()}"
        )
        self.go("build", "-trimpath", "-buildvcs=false", f"-ldflags=-s -w {stamps}", "-o", str(program), PROGRAM)
        build_data["pure_python"] = False
        if tag := platform_tag(program.read_bytes(), system):
            build_data["tag"] = f"py3-none-{tag}"
        elif [system, processor] == host:
            build_data["infer_tag"] = True
        else:
            raise RuntimeError(f"no wheel tag is known for this build for {system}/{processor}; build it on that platform")
        files = {f"bin/{program.name}": program, "LICENSE": self.module / "LICENSE"}
        files |= {f"licenses/{name}": path for name, path in self.licences().items()}
        return {f"tandem_csp/{name}": path for name, path in files.items()}

    def licences(self) -> dict[str, Path]:
        """Return the licence files of Go and of each library in the program, under the library's name."""
        files: dict[str, Path] = {}
        for package in self.packages("Dir,Module", "-deps", PROGRAM):
            library = package.get("Module")
            if library is None or library.get("Main"):
                continue
            # A part of a library may have a licence of its own.
            top, folder = Path(library["Dir"]), Path(package["Dir"])
            found = [path for above in (folder, *folder.parents) if above.is_relative_to(top) for path in _licences_in(above)]
            if not found:
                raise RuntimeError(f"{library['Path']} has no licence file, so it cannot be passed on")
            files |= {f"{library['Path']}/{path.relative_to(top).as_posix()}": path for path in found}
        # Distributions move Go's licence out of GOROOT. Its own libraries have the same one.
        own = _licences_in(Path(self.go("env", "GOROOT").strip())) or [files["golang.org/x/sys/LICENSE"]]
        for path in own:
            # Hatch takes each file only once.
            files[f"go/{path.name}"] = Path(shutil.copyfile(path, Path(self.scratch.name, path.name)))
        return files


def _licences_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.is_file() and LICENCE_FILE.fullmatch(path.name))


def platform_tag(binary: bytes, system: str) -> str | None:
    """Read a wheel's tag off the header of its program, so that the two cannot disagree. None is a platform without one."""
    reader = {"linux": _elf_tag, "darwin": _mach_o_tag, "windows": _pe_tag}.get(system)
    return reader(binary) if reader else None


def _elf_tag(binary: bytes) -> str | None:
    little_endian_64, interpreter = b"\x7fELF\x02\x01", 3
    machine, table, entry_size, entries = struct.unpack_from("<18xH12xQ14xHH", binary)
    processor = {62: "x86_64", 183: "aarch64"}.get(machine)
    if not binary.startswith(little_endian_64) or processor is None:
        return None
    # Only a static program suits every C library.
    if any(struct.unpack_from("<I", binary, table + i * entry_size)[0] == interpreter for i in range(entries)):
        return None
    return f"manylinux2014_{processor}.musllinux_1_1_{processor}"


def _mach_o_tag(binary: bytes) -> str | None:
    build_version, at = 0x32, 32
    cpu, commands = struct.unpack_from("<4xI8xI", binary)
    processor = {0x01000007: "x86_64", 0x0100000C: "arm64"}.get(cpu)
    for _ in range(commands):
        command, size, oldest_macos = struct.unpack_from("<II6xH", binary, at)
        if command == build_version and processor:
            return f"macosx_{oldest_macos}_0_{processor}"
        at += size
    return None


def _pe_tag(binary: bytes) -> str | None:
    (header,) = struct.unpack_from("<60xI", binary)
    (machine,) = struct.unpack_from("<4xH", binary, header)
    return {0x8664: "win_amd64", 0xAA64: "win_arm64"}.get(machine)
