"""Installs sensim in one way, outside the checkout, and runs the sensor there.

usage: check.py prefix|deb|pip|git|wheel BUILD_FOLDER
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv[2]).resolve()


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def cached(name):
    lines = (BUILD / "CMakeCache.txt").read_text().splitlines()
    return next(line.split("=", 1)[1] for line in lines if line.startswith(name + ":"))


def check_program(program):
    run(program, "run", "pneumatic_sensor", "-o", "out.csv")
    assert next(csv.reader(open("out.csv"))) == ["t [s]", "p1 [kPa]", "p2 [kPa]"]
    assert " 0 failed" in run(program, "validate", "pneumatic_sensor")
    assert "<svg" in run(program, "draw", "pulse_oximeter")


def check_prefix(prefix):
    check_program(prefix / "bin/sensim")
    assert list(prefix.glob("share/man/man1/sensim.1*")) and (prefix / "share/sensim/sensim.schema.json").exists()
    run(prefix / "bin/sensim", "check", prefix / "share/sensim/diagrams/pulse_oximeter.yaml")
    run("cmake", "-S", prefix / "share/sensim/examples/cpp", "-B", "example", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "example")
    criterion = run(prefix / "bin/sensim", "run", "pneumatic_sensor", "--set", "d3=2.5mm").split()[2]
    assert f"criterion {criterion} kPa" in run("example/hose_widths").splitlines()[1]


def from_prefix():
    run("cmake", "--install", BUILD, "--prefix", "first")
    check_prefix(Path("first").rename("moved").resolve())


def from_deb():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    (package,) = Path().glob("sensim_*.deb")
    needs = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in needs for name in ("libsundials-ida", "graphviz", "libmatio", "libzip")), needs
    run("dpkg-deb", "--extract", package, "root")
    check_prefix(Path("root/usr").resolve())


def pip(*arguments):
    # With the same flags as the build under test, ccache has nearly all of it.
    flags = " ".join(f"-D{name}={cached(name)}" for name in ("SENSIM_WERROR", "CMAKE_CXX_COMPILER"))
    if not Path("venv").exists():
        run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", *arguments, "--quiet", env={**os.environ, "CMAKE_ARGS": flags})


def check_module():
    check_program("venv/bin/sensim")
    script = "import sensim; print(sensim.__file__, len(sensim.load('pneumatic_sensor').run()['p2']))"
    place, rows = run("venv/bin/python", "-c", script).split()
    assert Path(place).is_relative_to(Path.cwd()) and rows == "2001"


def from_folder():
    pip("install", SOURCE)
    check_module()


def from_git():
    if not (SOURCE / ".git").exists():
        print("SKIPPED: this is no git checkout")
        return
    pip("install", f"git+file://{SOURCE}")
    check_module()


def from_wheel():
    pip("wheel", "--no-deps", SOURCE)
    (wheel,) = Path().glob("sensim-*.whl")
    pip("install", f"{wheel}[test]")
    check_module()
    tests = [Path("venv/bin/pytest").absolute(), "-q", "-p", "no:cacheprovider", SOURCE / "tests/frontends/python"]
    subprocess.run(tests, check=True, env={**os.environ, "PERFORM_IN_CPP": str(BUILD / "tests/perform_in_cpp")})


with tempfile.TemporaryDirectory() as folder:
    os.chdir(Path(folder).resolve())
    {"prefix": from_prefix, "deb": from_deb, "pip": from_folder, "git": from_git, "wheel": from_wheel}[
        sys.argv[1]
    ]()
