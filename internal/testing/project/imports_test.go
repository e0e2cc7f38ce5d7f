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
	below := []string{"csp", "dimacs", "xcsp", "opb", "flatzinc", "native", "sat", "encode", "hybrid", "local", "certificate"}
	return map[string][]string{
		"internal":    {"csp", "dimacs", "xcsp"},
		"csp":         nil,
		"dimacs":      nil,
		"xcsp":        {"csp"},
		"opb":         {"csp"},
		"flatzinc":    {"csp"},
		"minizinc":    nil,
		"native":      {"csp"},
		"sat":         {"dimacs"},
		"encode":      {"csp", "dimacs", "sat"},
		"hybrid":      {"csp", "sat"},
		"local":       {"csp"},
		"certificate": {"csp"},
		"solve":       below,
		"convert":     slices.Concat(below, []string{"solve"}),
		"compare":     slices.Concat(below, []string{"solve", "convert"}),
		"cmd":         slices.Concat(below, []string{"solve", "convert", "compare", "minizinc"}),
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

// allowedByGroup lists what the packages of each group of internal/ may import beyond
// their own group. A name stands for all packages below it.
var allowedByGroup = map[string][]string{
	// Preparing a model counts its work and reads tunables, and knows nothing else of search.
	"internal/model":   {"csp", "dimacs", "internal/system", "internal/search/work", "internal/search/params"},
	"internal/search":  {"csp", "internal/system", "internal/model"},
	"internal/proof":   {"csp"},
	"internal/system":  nil,
	"internal/testing": {"csp", "dimacs", "xcsp", "internal"},
}

func within(path, folder string) bool { return strings.HasPrefix(path+"/", module+folder+"/") }

// The error of the memory limit wraps csp.ErrTooLarge, which is all that it takes from csp.
const memoryLimit = module + "internal/system/machine"

func TestGroups(t *testing.T) {
	for path, p := range modulePackages(t) {
		for imported := range p.Imports {
			if within(imported, "internal/testing") && !within(path, "internal/testing") {
				t.Errorf("%s imports %s, which is for tests", path, imported)
			}
		}
		if layer(path) != "internal" {
			continue
		}
		group := "internal/" + layer(strings.TrimPrefix(path, module+"internal/"))
		allowed, known := allowedByGroup[group]
		if !known {
			t.Errorf("%s is in no group", path)
		}
		for imported := range p.Imports {
			if !strings.HasPrefix(imported, module) || within(imported, group) || path == memoryLimit && imported == module+"csp" {
				continue
			}
			if !slices.ContainsFunc(allowed, func(folder string) bool { return within(imported, folder) }) {
				t.Errorf("%s imports %s", path, imported)
			}
		}
	}
}

// A certificate is worth something only while its checker shares nothing with what it checks.
func TestCheckerStandsAlone(t *testing.T) {
	const kernel = module + "internal/proof/kernel"
	all := modulePackages(t)
	for _, path := range []string{module + "certificate", kernel, module + "csp"} {
		for imported := range all[path].Imports {
			if isStandard := !strings.Contains(imported, "."); !isStandard && imported != kernel && imported != module+"csp" {
				t.Errorf("%s imports %s", path, imported)
			}
		}
	}
}
