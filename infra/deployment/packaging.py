"""Build the Lambda zip. The same version gives the same bytes, at any time and in any folder."""

import io
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import matcher_lambda
from infra.errors import OperationError
from matcher_lambda.wording import say

REQUIREMENTS = Path(__file__).with_name("requirements.txt")

# Most of botocore is the descriptions of services that we never call.
_UNUSED = re.compile(r"botocore/data/(?!(s3|lambda|sesv2|sns)/)[^/]+/")
_OWN_SUFFIXES = (".py", ".typed", ".toml", ".html", ".css", ".js")
_UNIX, _READABLE_FILE = 3, 0o100644 << 16


@dataclass(frozen=True)
class Runtime:
    """By default the template's."""

    python: str = "3.13"
    machine: str = "x86_64"

    def pip_options(self) -> list[str]:
        # Amazon Linux 2023 has glibc 2.34, so it runs wheels for these older ones.
        platforms = [f"--platform=manylinux{glibc}_{self.machine}" for glibc in ("2014", "_2_28")]
        return [
            "--only-binary=:all:",
            "--implementation=cp",
            f"--python-version={self.python}",
            *platforms,
        ]

    def interpreter(self) -> str | None:
        """Only the same version of Python can write its bytecode."""
        if self.python == f"{sys.version_info.major}.{sys.version_info.minor}":
            return sys.executable
        found = shutil.which(f"python{self.python}")
        # A version manager can leave a stub of that name, which only fails.
        works = (
            found
            and subprocess.run([found, "-V"], capture_output=True, check=False).returncode == 0
        )
        return found if works else None


def build_zip(runtime: Runtime | None = None) -> bytes:
    runtime = runtime or Runtime()
    members = dict([*_libraries(runtime), *_own_code()])
    if python := runtime.interpreter():
        members |= dict(_bytecode(python, members))
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name in sorted(members):
            member = ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            member.create_system, member.external_attr = _UNIX, _READABLE_FILE
            archive.writestr(member, members[name], ZIP_DEFLATED)
    return file.getvalue()


def _libraries(runtime: Runtime) -> Iterator[tuple[str, bytes]]:
    """Straight from the wheels: installing them would write this machine's paths."""
    with TemporaryDirectory(prefix="mechinot-wheels-") as folder:
        download = [
            sys.executable,
            "-m",
            "pip",
            "download",
            "--quiet",
            "--disable-pip-version-check",
        ]
        wanted = ["--no-deps", *runtime.pip_options(), f"--requirement={REQUIREMENTS}"]
        done = subprocess.run(
            [*download, *wanted, f"--dest={folder}"], capture_output=True, text=True, check=False
        )
        if done.returncode:
            reason = done.stderr.strip().rpartition("\n")[2]
            raise OperationError(say("deploy.no_libraries", reason=reason))
        for path in sorted(Path(folder).glob("*.whl")):
            with ZipFile(path) as wheel:
                for name in wheel.namelist():
                    is_script = name.partition("/")[0].endswith(".data")
                    if not (name.endswith("/") or is_script or _UNUSED.match(name)):
                        yield name, wheel.read(name)


def _bytecode(python: str, members: Mapping[str, bytes]) -> Iterator[tuple[str, bytes]]:
    """Lambda cannot save bytecode, so without it every cold start compiles all that it imports.

    It holds no time and no path of this machine, and Lambda does not check it against the source.
    """
    with TemporaryDirectory(prefix="mechinot-bytecode-") as name:
        folder = Path(name)
        for member in members:
            if member.endswith(".py"):
                (folder / member).parent.mkdir(parents=True, exist_ok=True)
                (folder / member).write_bytes(members[member])
        options = ["-q", "--invalidation-mode=unchecked-hash", "-d", "/var/task", "."]
        command = [python, "-I", "-B", "-m", "compileall", *options]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            raise OperationError(say("deploy.not_compiled", reason=done.stdout + done.stderr))
        for path in folder.rglob("*.pyc"):
            yield path.relative_to(folder).as_posix(), path.read_bytes()


def _own_code() -> Iterator[tuple[str, bytes]]:
    package = Path(matcher_lambda.__file__).parent
    for path in package.rglob("*"):
        if path.suffix in _OWN_SUFFIXES:
            yield path.relative_to(package.parent).as_posix(), path.read_bytes()
