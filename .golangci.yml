version: "2"
linters:
  default: standard
  enable:
    - errname
    - exptostd
    - intrange
    - misspell
    - nilnesserr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: receiver-naming
        - name: unused-parameter
        - name: error-return
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
