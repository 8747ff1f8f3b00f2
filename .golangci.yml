version: "2"
linters:
  default: standard
  enable:
    - depguard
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
    depguard: # the direction of imports, as docs/architecture.md draws it
      rules:
        leaves:
          list-mode: strict
          files: ["**/wire/internal/number/*.go", "**/wire/internal/mem/*.go", "**/wire/internal/fault/*.go", "**/wire/internal/stream/*.go", "!$test"]
          allow:
            - $gostd
        tag:
          list-mode: strict
          files: ["**/wire/internal/tag/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/number
        schema:
          list-mode: strict
          files: ["**/wire/internal/schema/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/tag
            - github.com/strictwire/strictwire/wire/internal/number
            - github.com/strictwire/strictwire/wire/internal/mem
        plan:
          list-mode: strict
          files: ["**/wire/internal/plan/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/tag
            - github.com/strictwire/strictwire/wire/internal/number
            - github.com/strictwire/strictwire/wire/internal/mem
            - github.com/strictwire/strictwire/wire/internal/schema
            - github.com/strictwire/strictwire/wire/internal/fault
        memory:
          list-mode: strict
          files: ["**/wire/internal/heap/*.go", "**/wire/internal/output/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/tag
            - github.com/strictwire/strictwire/wire/internal/number
            - github.com/strictwire/strictwire/wire/internal/mem
            - github.com/strictwire/strictwire/wire/internal/schema
            - github.com/strictwire/strictwire/wire/internal/fault
            - github.com/strictwire/strictwire/wire/internal/plan
        engine:
          list-mode: strict
          files: ["**/wire/internal/decode/*.go", "**/wire/internal/encode/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/number
            - github.com/strictwire/strictwire/wire/internal/mem
            - github.com/strictwire/strictwire/wire/internal/schema
            - github.com/strictwire/strictwire/wire/internal/fault
            - github.com/strictwire/strictwire/wire/internal/plan
            - github.com/strictwire/strictwire/wire/internal/heap
            - github.com/strictwire/strictwire/wire/internal/output
            - github.com/strictwire/strictwire/wire/internal/stream
            - github.com/strictwire/strictwire/wire/internal/decode
        generated:
          list-mode: strict
          files: ["**/wire/internal/generated/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/mem
            - github.com/strictwire/strictwire/wire/internal/plan
            - github.com/strictwire/strictwire/wire/internal/layout
            - github.com/strictwire/strictwire/wire/internal/encode
            - github.com/strictwire/strictwire/wire/internal/schema
        generator:
          list-mode: strict
          files: ["**/wire/internal/gen/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/tag
            - github.com/strictwire/strictwire/wire/internal/number
            - github.com/strictwire/strictwire/wire/internal/schema
            - github.com/strictwire/strictwire/wire/internal/plan
            - github.com/strictwire/strictwire/wire/internal/generated
        printers:
          list-mode: strict
          files: ["**/wire/internal/dump/*.go", "**/wire/internal/layout/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal/number
            - github.com/strictwire/strictwire/wire/internal/schema
            - github.com/strictwire/strictwire/wire/internal/fault
            - github.com/strictwire/strictwire/wire/internal/decode
        wire:
          list-mode: strict
          files: ["**/wire/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire/internal
        tools:
          list-mode: strict
          files: ["**/wire/wiretest/*.go", "**/wire/wiretool/*.go", "**/wire/wiregen/*.go", "**/wire/wirecode/*.go", "**/wire/internal/jsonvalue/*.go", "**/wire/internal/trial/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/strictwire/strictwire/wire
        layers:
          files: ["**/hashing/*.go", "**/limits/*.go", "!$test"]
          deny:
            - pkg: github.com/strictwire/strictwire/types
        protocols:
          files: ["**/types/**/*.go", "!$test"]
          deny:
            - pkg: github.com/strictwire/strictwire/limits
            - pkg: github.com/go-playground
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
