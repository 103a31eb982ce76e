# conda env create -f environment.yml, then: conda activate stad57 && stad57 lab
name: stad57
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --editable .[dev]  # pyproject.toml is the one list of dependencies
