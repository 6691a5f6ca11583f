site_name: nx-lpig
site_description: Exact longest paths and cycles for networkx, in interval graphs and in any other graph
theme: readthedocs
# There is no `nav`, so every page in docs/ is listed.

strict: true
validation:
  absolute_links: warn
  anchors: warn
  unrecognized_links: warn

watch: [README.md, examples, nx_lpig]

markdown_extensions:
  - pymdownx.superfences

plugins:
  - search
  - include-markdown
  - mkdocstrings:
      handlers:
        python:
          options:
            allow_inspection: false  # read the source, not the compiled module beside it
            docstring_style: numpy
            docstring_section_style: list
            docstring_options:
              warn_missing_types: false
            filters: ["!^_"]
            merge_init_into_class: true
            separate_signature: true
            show_root_toc_entry: false
            show_source: false
