# conda env create -f envs/environment.yaml, then: pip install --no-deps -e .
name: wsnlab
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
