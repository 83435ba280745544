"""What is installed works away from the checkout."""
import os
import shutil
import sys

from harness import ROOT, ProgramTest

REDUCE = "import certlat; print(certlat.__file__, certlat.reduce([[6], [10]]).basis[0][0] ** 2)"


class InstallTest(ProgramTest):
    def test_the_programs_the_libraries_and_the_python_package(self):
        prefix = self.folder / "prefix"
        self.execute("cmake", "--install", os.environ["CERTLAT_BUILD_DIR"], "--prefix", prefix)
        installed = {"PATH": f"{prefix}/bin:/usr/bin:/bin",
                     "PYTHONPATH": f"{prefix}/lib/python3/dist-packages"}
        self.assertEqual(self.json("ideal", "--field", "x^3 - 2", env=installed)["rank"], 3)
        self.assertEqual(self.execute(sys.executable, "-c", REDUCE, env=installed).stdout,
                         f"{installed['PYTHONPATH']}/certlat/__init__.py 4\n")

        self.execute("cmake", "-S", shutil.copytree(ROOT / "examples/cpp", self.folder / "project"),
                     "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.execute("cmake", "--build", "build")
        for server in ([], [self.serve()]):
            p, q = map(int, self.execute("build/approximate", *server).stdout.split("/"))
            self.assertEqual(abs(p * p - 2 * q * q), 1)
            self.assertGreater(q, 100)

    def test_pip_builds_the_python_package(self):
        for folder in ("proto", "client/python"):
            shutil.copytree(ROOT / folder, self.folder / folder)
        site = {"PYTHONPATH": str(self.folder / "site")}
        self.execute(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps",
                     "--no-build-isolation", "--target", "site", "./client/python", env=site)
        self.assertEqual(self.execute(sys.executable, "-c", REDUCE, env=site).stdout,
                         f"{site['PYTHONPATH']}/certlat/__init__.py 4\n")
        self.assertTrue((self.folder / "site/certlat/py.typed").exists())
