"""Adds the modules that protoc generates from the service's specification."""
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

PROTO = Path(__file__).resolve().parents[2] / "proto"


class BuildWithMessages(build_py):
    def run(self) -> None:
        super().run()
        if not shutil.which("protoc"):
            raise SystemExit("certlat needs protoc to build; on Debian, install protobuf-compiler")
        subprocess.run(["protoc", f"--proto_path={PROTO}", f"--python_out={self.build_lib}",
                        *sorted(PROTO.glob("certlat/v1/*.proto"))], check=True)


setup(cmdclass={"build_py": BuildWithMessages})
