# conda env create -f envs/environment.yaml, then: pip install --no-deps -e .
name: wsnlab
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - -r requirements.txt
