package project

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/tandem-csp/tandem/"

var load = sync.OnceValues(func() ([]*packages.Package, error) {
	return packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedImports | packages.NeedTypes}, module+"...")
})

func modulePackages(t *testing.T) map[string]*packages.Package {
	loaded, err := load()
	if err != nil {
		t.Fatal(err)
	}
	byPath := map[string]*packages.Package{}
	for _, p := range loaded {
		byPath[p.PkgPath] = p
	}
	return byPath
}

func layer(path string) string {
	top, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/")
	return top
}

// forwarder keeps released names alive, and is no part of encode.
const forwarder = module + "encode/hybrid"

// allowedImports is the table of docs/architecture.md.
func allowedImports() map[string][]string {
	below := []string{"csp", "dimacs", "xcsp", "opb", "native", "sat", "encode", "hybrid", "local"}
	return map[string][]string{
		"internal": {"csp", "dimacs", "xcsp"},
		"csp":      nil,
		"dimacs":   nil,
		"xcsp":     {"csp"},
		"opb":      {"csp"},
		"native":   {"csp"},
		"sat":      {"dimacs"},
		"encode":   {"csp", "dimacs", "sat"},
		"hybrid":   {"csp", "sat"},
		"local":    {"csp"},
		"solve":    below,
		"convert":  slices.Concat(below, []string{"solve"}),
		"compare":  slices.Concat(below, []string{"solve", "convert"}),
		"cmd":      slices.Concat(below, []string{"solve", "convert", "compare"}),
	}
}

// TestLayers follows imports through the shared internal packages too, so that
// none can become a back door between two layers.
func TestLayers(t *testing.T) {
	allowed := allowedImports()
	all := modulePackages(t)
	for path := range all {
		from := layer(path)
		if path == forwarder {
			from = "hybrid"
		}
		if _, known := allowed[from]; !known {
			t.Errorf("%s is in no layer", path)
		}
		var visit func(p *packages.Package)
		visit = func(p *packages.Package) {
			for imported := range p.Imports {
				switch to := layer(imported); {
				case all[imported] == nil || to == from:
				case to == "internal":
					visit(all[imported])
				case !slices.Contains(allowed[from], to):
					t.Errorf("%s depends on %s", path, imported)
				}
			}
		}
		visit(all[path])
	}
}
