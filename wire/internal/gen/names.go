package gen

import (
	"cmp"
	"fmt"
	"go/doc"
	"go/token"
	"net/url"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// names gives the names by which a file refers to packages and types.
type names struct {
	home    Package
	prefix  string            // of the file's own package-level names
	imports map[string]string // by their paths
	aliases map[string]string // of the package's types whose names the file's variables would hide
	own     map[string]bool
}

// fixedNames are the variables of every function.
var fixedNames = []string{"b", "call", "d", "depth", "e", "i", "j", "ok", "size", "v"}

func (ns *names) isTaken(name string) bool {
	if doc.IsPredeclared(name) || token.IsKeyword(name) {
		return true
	}
	return ns.home.reserved[name] || ns.own[name] || slices.Contains(fixedNames, name)
}

// claim returns a new package-level name.
func (ns *names) claim(wanted string) string {
	name := wanted
	for i := 2; ns.isTaken(name); i++ {
		name = fmt.Sprint(wanted, "_", i)
	}
	ns.own[name] = true
	return name
}

var (
	majorVersion = regexp.MustCompile(`/v\d+$`)
	notALetter   = regexp.MustCompile(`[^\pL]`)
)

// ofPackage imports a package.
func (ns *names) ofPackage(importPath string) string {
	if ns.imports[importPath] == "" {
		name := path.Base(majorVersion.ReplaceAllString(importPath, ""))
		if !token.IsIdentifier(name) {
			name = cmp.Or(notALetter.ReplaceAllString(name, ""), "imported")
		}
		ns.imports[importPath] = ns.claim(name)
	}
	return ns.imports[importPath]
}

// ofType spells a type, or says why the file cannot.
func (ns *names) ofType(t reflect.Type) (string, error) {
	switch {
	case t == reflect.TypeFor[byte]():
		return "byte", nil
	case t.Name() != "" && t.PkgPath() == "":
		return t.Name(), nil
	case t.Name() != "":
		return ns.ofNamed(t.PkgPath() + "." + t.Name())
	case t.Kind() == reflect.Struct:
		return ns.ofStruct(t)
	case t.Kind() == reflect.Interface && t.NumMethod() == 0:
		return "any", nil
	case t.Kind() == reflect.Map:
		key, errKey := ns.ofType(t.Key())
		elem, errElem := ns.ofType(t.Elem())
		return "map[" + key + "]" + elem, cmp.Or(errKey, errElem)
	}
	var before string
	switch t.Kind() {
	case reflect.Pointer:
		before = "*"
	case reflect.Slice:
		before = "[]"
	case reflect.Chan:
		before = t.ChanDir().String() + " "
	case reflect.Array:
		before = fmt.Sprintf("[%d]", t.Len())
	default:
		return "", fmt.Errorf("the type %s has no name; give it one", t)
	}
	elem, err := ns.ofType(t.Elem())
	return before + elem, err
}

func (ns *names) ofStruct(t reflect.Type) (string, error) {
	var fields []string
	for f := range t.Fields() {
		field, err := ns.ofType(f.Type)
		if err != nil {
			return "", err
		}
		if !f.IsExported() && f.PkgPath != ns.home.Path {
			return "", fmt.Errorf("a struct type with no name has the unexported field %s, in another package", f.Name)
		}
		if !f.Anonymous {
			field = f.Name + " " + field
		}
		if strconv.CanBackquote(string(f.Tag)) && f.Tag != "" {
			field += " `" + string(f.Tag) + "`"
		} else if f.Tag != "" {
			field += " " + quote([]byte(f.Tag))
		}
		fields = append(fields, field)
	}
	return "struct{" + strings.Join(fields, "; ") + "}", nil
}

// qualifiedName matches a name with its package's path, which is how reflection also spells type arguments.
var qualifiedName = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[\pL\pN_][\pL\pN_./~%-]*\.[\pL_][\pL\pN_]*(·\d+)?`)

func (ns *names) ofNamed(qualified string) (name string, err error) {
	name = qualifiedName.ReplaceAllStringFunc(qualified, func(match string) string {
		if match[0] == '"' {
			return match
		}
		dot := strings.LastIndexByte(match, '.')
		importPath, _ := url.PathUnescape(match[:dot])
		spelt, problem := ns.ofDeclared(importPath, match[dot+1:])
		err = cmp.Or(err, problem)
		return spelt
	})
	return name, err
}

func (ns *names) ofDeclared(importPath, name string) (string, error) {
	isHome := importPath == ns.home.Path || importPath == "main" && ns.home.Name == "main"
	switch {
	case isHome && !ns.home.declared[name]:
		return "", fmt.Errorf("the type %s is declared in a function or in a test file, where the generated file cannot name it", name)
	case isHome && slices.Contains(fixedNames, name):
		if ns.aliases[name] == "" {
			ns.aliases[name] = ns.claim(ns.prefix + "Type" + title(name))
		}
		return ns.aliases[name], nil
	case isHome:
		return name, nil
	case strings.HasSuffix(importPath, "_test") || importPath == "main" || strings.Contains(name, "·"):
		return "", fmt.Errorf("the type %s is declared in a function, a test or a command, where the generated file cannot name it", name)
	case !token.IsExported(name):
		return "", fmt.Errorf("the type %s is unexported, and in the package %s", name, importPath)
	case !ns.mayImport(importPath):
		return "", fmt.Errorf("the type %s is in the package %s, which %s may not import", name, importPath, ns.home.Path)
	}
	return ns.ofPackage(importPath) + "." + name, nil
}

func (ns *names) mayImport(importPath string) bool {
	at := strings.LastIndex("/"+importPath+"/", "/internal/")
	return at < 0 || at > 0 && strings.HasPrefix(strings.TrimSuffix(ns.home.Path, "_test")+"/", importPath[:at])
}

func title(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToUpper(first)) + word[size:]
}

// wordFor returns a short word for a type, to make names from.
func wordFor(t reflect.Type) string {
	name, _, _ := strings.Cut(t.Name(), "[")
	switch {
	case t == reflect.TypeFor[[]byte]():
		return "Bytes"
	case name != "":
		return title(name)
	case t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return wordFor(t.Elem()) + title(t.Kind().String())
	}
	return title(t.Kind().String())
}
