site_name: Tronçon
site_description: A fast chunker for raw French
strict: true
hooks: [docs/hooks.py]
exclude_docs: |
  hooks.py
  __pycache__/

nav:
  - Tronçon: index.md
  - Start:
      - tutorials/chunk-a-corpus.md
      - tutorials/chunk-a-spreadsheet.md
      - tutorials/study-an-ambiguity.md
      - tutorials/adapt-to-a-genre.md
      - tutorials/combine-parsers.md
  - Chunk:
      - usage.md
      - documents.md
      - typed.md
      - schemes.md
      - speed.md
  - Use the result:
      - terms.md
      - search.md
      - formats.md
      - words.md
      - integrations.md
  - Check it:
      - evaluation.md
      - exploring.md
  - Change it:
      - grammar.md
      - adapting.md
      - training.md
  - Combine parsers:
      - projection.md
      - combining.md
      - trees.md
  - Look up:
      - figures.md
      - reference/commands.md
      - reference/python.md
  - Contribute:
      - contributing.md
      - architecture.md

# With `strict`, each warning fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # nothing is fetched from elsewhere
  features: [navigation.sections, navigation.footer]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: google
            docstring_section_style: list
            inherited_members: true
            merge_init_into_class: true
            members_order: source
            filters: ["!^_"]
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_source: false
