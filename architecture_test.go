package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const internal = "github.com/routescope/routescope/internal/"

// mayImport says what the packages below each folder may import besides one another, crash and units. The first folder that fits applies.
var mayImport = []struct {
	folder  string
	allowed []string
}{
	{"progress", nil},
	{"crash", nil},
	{"units", []string{"data/geo"}},
	{"parallel", []string{"progress"}},
	{"assets", nil},
	{"data", []string{"progress", "parallel"}},
	// A road technique knows a weighted graph, and nothing of streets.
	{"engine/road", []string{
		"progress", "parallel", "data/flat", "engine/graph", "engine/queue", "engine/search", "engine/partition", "engine/trace", "engine/lanes",
	}},
	// A timetable technique knows a schedule, and nothing of calendars or walking.
	{"engine/transit", []string{"progress", "parallel", "data/flat", "data/timetable", "engine/graph", "engine/queue", "engine/partition", "engine/trace", "engine/lanes"}},
	// A multimodal technique knows a schedule, graphs and an automaton, and builds on the other techniques.
	{"engine/multimodal", []string{
		"progress", "parallel", "data/flat", "data/street", "engine/graph", "engine/queue", "engine/trace", "engine/lanes", "engine/road", "engine/transit",
	}},
	{"engine", []string{"progress", "parallel", "data"}},
	{"render", []string{"parallel", "assets", "data", "engine/journey", "engine/trace", "engine/transitplan", "engine/transit", "engine/graph", "progress"}},
	{"app/home", []string{"assets", "data", "engine", "render"}},
	{"app/lab", []string{"progress", "data", "engine", "render"}},
	{"app/cli", []string{"progress", "data", "engine", "render", "app/home", "app/lab"}},
	{"app/planner", []string{"progress", "data", "engine", "render", "app/home", "app/lab"}},
	{"app", []string{"assets", "data", "engine", "render", "fyne.io"}},
	{"tools/profile", []string{"data", "app/home", "app/cli"}},
	{"tools/gallery", []string{"data", "engine", "render", "app/home", "app/cli"}},
	{"tools/targets", nil},
	{"tools", []string{"data", "engine"}},
	{"testkit", []string{"assets", "data"}},
}

func isBelow(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

func TestImportsPointOneWay(t *testing.T) {
	checked := 0
	err := filepath.WalkDir("internal", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		var allowed []string
		for _, rule := range mayImport {
			if allowed == nil && isBelow(filepath.ToSlash(path), "internal/"+rule.folder) {
				allowed = append([]string{rule.folder, "crash", "units"}, rule.allowed...)
			}
		}
		assert.NotNil(t, allowed, "%s belongs to no layer", path)
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), internal); ours || isBelow(imported, "fyne.io") {
				checked++
				assert.True(t, slices.ContainsFunc(allowed, func(folder string) bool { return isBelow(imported, folder) }), "%s imports %s", path, imported)
			}
		}
		return nil
	})
	require.NoError(t, err)
	assert.Greater(t, checked, 100)
}
