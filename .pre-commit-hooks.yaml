# pre-commit installs mdspec from its clone of this repository.
- id: mdspec-check
  name: mdspec check
  description: Checks every spec, since a change to one file moves the results of all that use it.
  entry: mdspec check .
  language: python
  files: (?i)\.(mds|mds\.lock|csv)$
  pass_filenames: false
- id: mdspec-fmt
  name: mdspec fmt
  description: Writes specs in their plain form.
  entry: mdspec fmt
  language: python
  files: (?i)\.mds$
