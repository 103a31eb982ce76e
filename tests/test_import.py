"""The documented module paths work after a plain `import stad57`."""

import subprocess
import sys

from tests.released.interface import DOCUMENTED_MODULES


def test_each_documented_module_is_reached_from_a_plain_import():
    forget = "[sys.modules.pop(name) for name in list(sys.modules) if name.startswith('stad57')]"
    code = "import sys\n" + "\n".join(f"import stad57; stad57.{path}; {forget}" for path in DOCUMENTED_MODULES)
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
