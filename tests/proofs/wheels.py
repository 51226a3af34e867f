"""`python -m tests.proofs.wheels` downloads all that the proofs install. They run offline."""

import os
import platform
import re
import subprocess
import sys

from benchmarks.seaweed import TOOLS
from infra.deployment.packaging import REQUIREMENTS, Runtime
from tests.support.shared import ROOT

WHEELS = ROOT / "build" / "wheels"
OFFLINE = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(WHEELS), "PIP_CONFIG_FILE": os.devnull}
RUNTIME_CLIENT = "awslambdaric==4.2.2"
# It pins a botocore of its own, so it gets an environment of its own.
MINISTACK, MINISTACK_VERSION = ROOT / "build" / "ministack", "1.5.33"


def pip(*arguments, python=sys.executable):
    quietly = ("--quiet", "--disable-pip-version-check")
    subprocess.run([python, "-m", "pip", *quietly, *map(str, arguments)], check=True)


def lambda_python():
    """The tools' Python, with its `Runtime`. From conda-forge it is 3.13, as on Lambda."""
    python = TOOLS / "python"
    version = subprocess.check_output([python, "-V"], text=True)
    return python, Runtime(re.search(r"3\.\d+", version)[0], platform.machine())


def download():
    into, (python, runtime) = f"--dest={WHEELS}", lambda_python()
    pip("download", into, f"-c{ROOT / '.constraints.txt'}", f"-c{REQUIREMENTS}", ROOT, "hatchling")
    for one in {Runtime(), runtime}:
        pip("download", into, *one.pip_options(), "--no-deps", f"-r{REQUIREMENTS}")
    pip("download", into, *runtime.pip_options(), RUNTIME_CLIENT)
    subprocess.run([python, "-m", "venv", MINISTACK], check=True)
    pip("install", f"ministack=={MINISTACK_VERSION}", python=MINISTACK / "bin" / "python")
    print(f"The Lambda zip will be run on Python {runtime.python}.")


if __name__ == "__main__":
    download()
