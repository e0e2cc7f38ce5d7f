// Package minizinc makes Tandem known to MiniZinc: it holds the solver's configuration
// and its library of global constraints.
package minizinc

import (
	"embed"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/output"
)

// The library states each fzn_ predicate by a tandem_ one, which package flatzinc reads.
// It needs few fzn_*_reif predicates: without one, the compiler reifies the body, and
// there finds the tandem_*_reif.
//
//go:embed library
var embedded embed.FS

// libraryFolder lies beside the configuration.
const libraryFolder = "tandem-library"

// UserFolder returns the folder in which MiniZinc looks for the user's own solvers.
func UserFolder() (string, error) {
	if runtime.GOOS == "windows" {
		folder, err := os.UserConfigDir()
		return filepath.Join(folder, "MiniZinc", "solvers"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".minizinc", "solvers"), err
}

// Register writes the configuration and the library into a folder, in the place of any
// that are there, and returns the configuration's path. MiniZinc adds its flags and the
// FlatZinc file to the command.
func Register(folder, version string, command ...string) (string, error) {
	if err := writeLibrary(folder); err != nil {
		return "", err
	}
	path := filepath.Join(folder, "tandem.msc")
	return path, output.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		// MiniZinc 2.6 does not decode \u escapes.
		encoder.SetEscapeHTML(false)
		return encoder.Encode(configuration(version, command))
	})
}

func configuration(version string, command []string) map[string]any {
	return map[string]any{
		"id":          "org.tandem-csp.tandem",
		"name":        "Tandem",
		"description": "Clause learning, propagation and local search in one portfolio",
		"version":     version,
		"executable":  command,
		"mznlib":      libraryFolder,
		"tags":        []string{"cp", "lcg", "int"},
		"stdFlags":    []string{"-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t", "-v"},
		"extraFlags": [][]string{
			{"--engine", "The engine that searches", "opt:auto:native:sat:hybrid:local", "auto"},
			{"--memory", "The memory to stay within, such as 4GiB", "string", "0"},
		},
	}
}

// writeLibrary fills a new folder and then swaps it in, so that no file of an older
// library stays behind.
func writeLibrary(folder string) error {
	files, err := libraryFiles()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(folder, "."+libraryFolder)
	if err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(draft, name), text, 0o644); err != nil {
			return err
		}
	}
	if err := os.Chmod(draft, 0o755); err != nil {
		return err
	}
	target := filepath.Join(folder, libraryFolder)
	if err := os.RemoveAll(target); err != nil {
		return err
	}
	return os.Rename(draft, target)
}

// libraryFiles adds the files by which a solver overrides the standard library. There
// is one for each global and one for its reified form, and all they do is include ours.
func libraryFiles() (map[string][]byte, error) {
	entries, err := fs.ReadDir(embedded, "library")
	if err != nil {
		return nil, err
	}
	defined := regexp.MustCompile(`(?m)^predicate (fzn_\w+?)(_reif)?\(`)
	fileNames := strings.NewReplacer("maximum_arg", "arg_max", "minimum_arg", "arg_min")
	files := map[string][]byte{}
	for _, entry := range entries {
		text, err := embedded.ReadFile("library/" + entry.Name())
		if err != nil {
			return nil, err
		}
		files[entry.Name()] = text
		include := []byte(`include "` + entry.Name() + "\";\n")
		for _, match := range defined.FindAllSubmatch(text, -1) {
			name := fileNames.Replace(string(match[1]))
			files[name+".mzn"], files[name+"_reif.mzn"] = include, include
		}
	}
	return files, nil
}
