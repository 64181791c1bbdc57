# These run from the active environment, so that their versions are those of `.[dev]`.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: ruff format --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: mypy
        language: system
        files: ^troncon/.*\.py$
        pass_filenames: false
      - id: lint-imports
        name: layers
        entry: lint-imports
        language: system
        files: ^(troncon/.*\.py|pyproject\.toml)$
        pass_filenames: false
