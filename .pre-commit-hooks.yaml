# Every file is passed in: tidyhook knows more names than pre-commit has type tags for.
# Each entry ends in --force-exclude, which tells it from a staged file that is named like an option.
- id: tidyhook
  name: tidyhook
  description: Find syntax errors and suggest repairs.
  entry: tidyhook --force-exclude
  language: python
  require_serial: true

- id: tidyhook-fix
  name: tidyhook (fix)
  description: Find syntax errors and apply the best repair of each.
  entry: tidyhook --fix --force-exclude
  language: python
  require_serial: true
