name: tohora
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --requirement requirements/run.txt
      - --editable .
