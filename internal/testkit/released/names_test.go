package released

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

const (
	module    = "symsync"
	namesFile = "names.txt"
)

var imports = importer.Default()

func loadNames(t *testing.T, text []byte) *types.Package {
	files := token.NewFileSet()
	config := types.Config{Importer: imports, IgnoreFuncBodies: true}
	pkg, err := config.Check(module, files, []*ast.File{must(parser.ParseFile(files, namesFile, text, 0))}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

func TestExportedNames(t *testing.T) {
	dependOnSources(t)
	today := loadNames(t, describe(t, root))
	eachRelease(t, namesFile, func(t *testing.T, stored []byte) {
		for _, change := range apidiff.Changes(loadNames(t, stored), today).Changes {
			if !change.Compatible {
				t.Error(change.Message)
			}
		}
	})
}

// description writes all that a program can reach from the module's packages as the declarations of one
// package. So apidiff follows a type that moves under internal/ behind an alias, which it would
// otherwise call a break without looking at its fields, and what is stored is text that any Go reads.
type description struct {
	bytes.Buffer
	packages map[string]*types.Package
	imports  map[string]bool
	names    map[*types.TypeName]string
	pending  []*types.Named
}

func describe(t *testing.T, checkout string) []byte {
	loaded := must(packages.Load(&packages.Config{Dir: checkout, Mode: packages.NeedName | packages.NeedTypes}, "./..."))
	if packages.PrintErrors(loaded) > 0 {
		t.Fatal("the module does not build")
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int { return strings.Compare(a.PkgPath, b.PkgPath) })
	d := &description{packages: map[string]*types.Package{}, imports: map[string]bool{}, names: map[*types.TypeName]string{}}
	var exported []types.Object
	for _, p := range loaded {
		d.packages[p.PkgPath] = p.Types
		for _, name := range p.Types.Scope().Names() {
			if token.IsExported(name) && p.Name != "main" && !strings.Contains(p.PkgPath+"/", "/internal/") {
				exported = append(exported, p.Types.Scope().Lookup(name))
			}
		}
	}
	for _, object := range exported {
		if _, isType := object.(*types.TypeName); isType {
			d.adopt(object.Type(), publicName(object))
		}
	}
	for _, object := range exported {
		d.declare(object)
	}
	for i := 0; i < len(d.pending); i++ {
		d.define(d.pending[i])
	}
	head := "// The exported names of a release. Ir_System stands for ir.System.\npackage " + module + "\n"
	for _, path := range slices.Sorted(maps.Keys(d.imports)) {
		head += fmt.Sprintf("import %q\n", path)
	}
	return must(format.Source([]byte(head + d.String())))
}

func publicName(object types.Object) string {
	if pkg := object.Pkg().Name(); pkg != module {
		return strings.ToUpper(pkg[:1]) + pkg[1:] + "_" + object.Name()
	}
	return object.Name()
}

// adopt gives a name to a type of the module that has none yet, and returns the type's name, if any.
func (d *description) adopt(t types.Type, name string) string {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.TypeArgs() != nil || named.Obj().Pkg() == nil || d.packages[named.Obj().Pkg().Path()] == nil {
		return ""
	}
	if d.names[named.Obj()] == "" {
		d.names[named.Obj()], d.pending = name, append(d.pending, named)
	}
	return d.names[named.Obj()]
}

var (
	qualified = regexp.MustCompile(`«([^»]*)»\.(\w+)`)
	unnamed   = regexp.MustCompile(`#\w+ `) // the compiler's name for a result that has none
)

func (d *description) spell(t types.Type) string {
	text := types.TypeString(t, func(p *types.Package) string {
		if d.packages[p.Path()] != nil {
			return "«" + p.Path() + "»"
		}
		d.imports[p.Path()] = true
		return p.Name()
	})
	return qualified.ReplaceAllStringFunc(unnamed.ReplaceAllString(text, ""), func(match string) string {
		parts := qualified.FindStringSubmatch(match)
		object := d.packages[parts[1]].Scope().Lookup(parts[2])
		if name := d.adopt(object.Type(), object.Pkg().Name()+"_"+object.Name()); name != "" {
			return name
		}
		return d.spell(types.Unalias(object.Type()))
	})
}

func (d *description) signature(t types.Type) string { return strings.TrimPrefix(d.spell(t), "func") }

func (d *description) declare(object types.Object) {
	switch name, t := publicName(object), object.Type(); object := object.(type) {
	case *types.Const:
		spelt := d.spell(t)
		if strings.HasPrefix(spelt, "untyped") {
			spelt = ""
		}
		fmt.Fprintf(d, "const %s %s = %s\n", name, spelt, object.Val().ExactString())
	case *types.Var:
		fmt.Fprintf(d, "var %s %s\n", name, d.spell(t))
	case *types.Func:
		body := ""
		if object.Signature().TypeParams() != nil {
			body = " {}" // the type checker insists on one here
		}
		fmt.Fprintf(d, "func %s%s%s\n", name, d.signature(t), body)
	case *types.TypeName:
		if d.adopt(t, name) != name {
			fmt.Fprintf(d, "type %s = %s\n", name, d.spell(types.Unalias(t)))
		}
	}
}

func (d *description) define(t *types.Named) {
	name := d.names[t.Obj()]
	if s, ok := t.Underlying().(*types.Struct); ok {
		fmt.Fprintf(d, "type %s struct {\n", name)
		for field := range s.Fields() {
			switch {
			case field.Embedded():
				// The embedded type has another name here, so the field's own is kept beside it.
				fmt.Fprintln(d, d.spell(field.Type()))
				if field.Exported() && strings.TrimPrefix(d.spell(field.Type()), "*") != field.Name() {
					fmt.Fprintln(d, field.Name(), d.spell(field.Type()))
				}
			case field.Exported():
				fmt.Fprintln(d, field.Name(), d.spell(field.Type()))
			}
		}
		if !types.Comparable(t) {
			fmt.Fprintln(d, "_ func() // not comparable")
		}
		fmt.Fprintln(d, "}")
	} else {
		fmt.Fprintf(d, "type %s %s\n", name, d.spell(t.Underlying()))
	}
	for method := range t.Methods() {
		if receiver := name; method.Exported() {
			if _, ok := method.Signature().Recv().Type().(*types.Pointer); ok {
				receiver = "*" + name
			}
			fmt.Fprintf(d, "func (%s) %s%s\n", receiver, method.Name(), d.signature(method.Type()))
		}
	}
}
