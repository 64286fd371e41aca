package jobfile

import (
	"path/filepath"
	"regexp"
	"strings"
)

// formatOf tells a file's format by its extension, or else by how it begins.
func formatOf(name string, data []byte) string {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".csv", ".tsv":
		return "csv"
	case ".json":
		return "json"
	case ".stg":
		return "stg"
	case ".dot", ".gv":
		return "dot"
	}
	head := data[:min(len(data), 1<<16)]
	begins := func(pattern string) bool { return regexp.MustCompile(`^` + pattern).Match(head) }
	switch {
	case begins(`\s*(\{|\[\s*[\]\[{])`):
		return "json"
	case begins(`(?is)(\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*(strict\s+)?(di)?graph\b[^,\n]*\s*\{`):
		return "dot"
	case begins(`(\s|#[^\n]*)*\d+[ \t\r]*\n\s*0\s+0\s+0\s`):
		return "stg"
	}
	return "csv"
}
