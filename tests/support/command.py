import subprocess
import sys
from pathlib import Path

MECHINOT = str(Path(sys.executable).with_name("mechinot"))


def mechinot(*arguments, status=0, **options):
    command = [MECHINOT, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done
