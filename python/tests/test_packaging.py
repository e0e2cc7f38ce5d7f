"""The build hook, on a stand-in for the program that is quick to compile for each platform. It needs Go and hatchling."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
STAND_IN = {
    "go.mod": "module example.com/stand-in\ngo 1.26\nrequire example.com/lib v0.0.0\nreplace example.com/lib => ./lib\n",
    "LICENSE": "ours",
    "cmd/tandem/main.go": 'package main\nimport _ "example.com/lib/part"\nfunc main() {}\n',
    "lib/go.mod": "module example.com/lib\n",
    "lib/LICENSE.txt": "the library's",
    "lib/part/part.go": "package part\n",
    "lib/part/COPYING": "the part's",
    "lib/unused/LICENSE": "not in the program",
}


@pytest.fixture
def project(tmp_path):
    for name, text in STAND_IN.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    shutil.copytree(ROOT / "python", tmp_path / "python")
    return tmp_path


def build_wheel(project, platform, **settings):
    system, processor = platform.split("/")
    return subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "--target", "wheel"],
        cwd=project / "python",
        env={**os.environ, "GOOS": system, "GOARCH": processor, **settings},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize(
    "platform, tag",
    [
        ("linux/amd64", "manylinux2014_x86_64.musllinux_1_1_x86_64"),
        ("linux/arm64", "manylinux2014_aarch64.musllinux_1_1_aarch64"),
        ("darwin/amd64", "macosx_12_0_x86_64"),
        ("darwin/arm64", "macosx_12_0_arm64"),
        ("windows/amd64", "win_amd64"),
    ],
)
def test_tag_and_licences(project, platform, tag):
    done = build_wheel(project, platform, GOAMD64="v3")
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(next(project.glob(f"python/dist/*-py3-none-{tag}.whl"))) as wheel:
        (program,) = (name for name in wheel.namelist() if "/bin/" in name)
        assert b"GOAMD64=v3" not in wheel.read(program)
        licences = {name.removeprefix("tandem_csp/licenses/") for name in wheel.namelist() if "/licenses/" in name}
    assert licences - {"go/PATENTS"} == {"go/LICENSE", "example.com/lib/LICENSE.txt", "example.com/lib/part/COPYING"}


def test_foreign_program_never_gets_the_tag_of_this_machine(project):
    assert "no wheel tag is known" in build_wheel(project, "freebsd/amd64").stderr


def test_library_without_a_licence_is_refused(project):
    (project / "lib/LICENSE.txt").unlink()
    (project / "lib/part/COPYING").unlink()
    assert "example.com/lib has no licence file" in build_wheel(project, "linux/amd64").stderr
