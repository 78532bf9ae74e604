"""Builds the engine with Maven, and packs it into the wheel."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

ROOT = Path(__file__).resolve().parent.parent.parent
# A copy of this folder alone, or a user who names a command of their own, gets the Python code only.
PACKS_ENGINE = (ROOT / "src/cli/pom.xml").exists() and "SHICA_COMMAND" not in os.environ


class BuildWithEngine(build_py):  # type: ignore[misc]
    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "pyshica"), ignore_errors=True)
        super().run()
        if PACKS_ENGINE and not self.editable_mode:
            engine = Path(self.build_lib, "pyshica", "engine")
            shutil.copytree(build_engine(), engine)
            for notice in ("LICENSE", "THIRD-PARTY-NOTICES.md"):
                shutil.copy(ROOT / notice, engine)


class PlatformWheel(bdist_wheel):  # type: ignore[misc]
    """The natives tie the wheel to a platform, but to no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        platform = self.plat_name.replace("-", "_").replace(".", "_") if PACKS_ENGINE else "any"
        return "py3", "none", platform


def build_engine() -> Path:
    maven = shutil.which("mvn")
    if maven is None:
        raise SetupError(
            "Building pyshica needs a JDK (17 or newer) and Maven. Install them, or install a built wheel."
        )
    unpacked = ROOT / "src/cli/target/unpacked"
    shutil.rmtree(unpacked, ignore_errors=True)
    if subprocess.call([maven, "-B", "-q", "-Dquick", "-pl", "src/cli", "-am", "package"], cwd=ROOT) != 0:
        raise SetupError("Maven could not build the engine. It needs a JDK 17 or newer, and a network the first time.")
    return unpacked


setup(cmdclass={"build_py": BuildWithEngine, "bdist_wheel": PlatformWheel})
