#!/usr/bin/env bash
# Gradescope runs this once, to build its image. The versions are the instructor's, so the marks are too.
set -euo pipefail
cd "${AUTOGRADER:-/autograder}"

PATH="$PWD/tools/bin:$PATH"
if ! command -v uv >/dev/null; then
    python3 -m pip --version >/dev/null || { apt-get update && apt-get install -y python3-pip; }
    python3 -m pip install --target tools uv
fi
uv venv --python "$(cat source/python-version)" environment
uv pip install --python environment --compile-bytecode --requirements source/requirements.txt
environment/bin/python -m compileall -q source/package
