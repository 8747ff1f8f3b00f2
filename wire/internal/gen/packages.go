package gen

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
)

// A Package is the one that a file is generated for.
type Package struct {
	Name, Path string
	declared   map[string]bool // its package-level names that the file can see
	reserved   map[string]bool // those, and the ones that only its tests have
}

// ReadNames learns the name of the package at p.Path, and the names that it declares, from the files in its folder.
// Reflection does not know them. The generated file sees those of the tests only if it is a test file itself.
func (p *Package) ReadNames(files []string, seesTests bool) error {
	p.declared = map[string]bool{}
	p.reserved = map[string]bool{}
	for _, file := range files {
		parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ParseComments|parser.SkipObjectResolution)
		// The test has compiled, so a file that does not parse is no part of the package.
		if err != nil || isIgnored(parsed) || strings.HasSuffix(parsed.Name.Name, "_test") != strings.HasSuffix(p.Path, "_test") {
			continue
		}
		p.Name = parsed.Name.Name
		for _, name := range namesIn(parsed) {
			p.reserved[name] = true
			p.declared[name] = p.declared[name] || seesTests || !strings.HasSuffix(file, "_test.go")
		}
	}
	if p.Name == "" {
		return fmt.Errorf("the folder of %s has no Go files", p.Path)
	}
	return nil
}

// isIgnored is true of a program that lies beside a package, and of the files of wiregen, whose names come from their own.
func isIgnored(file *ast.File) bool {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() < file.Package && (comment.Text == "//go:build ignore" || comment.Text == Heading) {
				return true
			}
		}
	}
	return false
}

func namesIn(file *ast.File) (names []string) {
	for _, declaration := range file.Decls {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			if declaration.Recv == nil {
				names = append(names, declaration.Name.Name)
			}
		case *ast.GenDecl:
			for _, spec := range declaration.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					names = append(names, spec.Name.Name)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						names = append(names, name.Name)
					}
				}
			}
		}
	}
	return names
}
