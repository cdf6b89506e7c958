package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A bench runs programs. After a failure it runs no more, and keeps the error.
type bench struct {
	data, scratch string
	yardstick     []string
	err           error
}

const program = "./routescope"

// An outcome is what a run has printed and taken.
type outcome struct {
	output             []byte
	seconds, megabytes float64
}

func (b *bench) command(words ...string) outcome {
	if b.err != nil {
		return outcome{}
	}
	var complaints bytes.Buffer
	c := exec.Command(words[0], words[1:]...)
	c.Env, c.Stderr = append(os.Environ(), "ROUTESCOPE_HOME="+b.scratch), &complaints
	began := time.Now()
	output, err := c.Output()
	if err != nil {
		b.err = fmt.Errorf("%s: %w\n%s%s", strings.Join(words, " "), err, output, &complaints)
		return outcome{}
	}
	return outcome{output, time.Since(began).Seconds(), peakOf(c.ProcessState)}
}

// files lists the real files that match some patterns.
func (b *bench) files(patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(filepath.Join(b.data, pattern)) // the patterns are sound
		paths = append(paths, found...)
	}
	return paths
}

func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) build(region string, words ...string) outcome {
	return b.command(append([]string{program, "build", "-o", b.path(region)}, words...)...)
}

var newYork = []string{"road/USA-road-t.NY.gr.gz", "road/*NY.co.gz"}

// newYorkRegion builds it the first time.
func (b *bench) newYorkRegion() string {
	if _, err := os.Stat(b.path("ny")); err != nil {
		b.build("ny", b.files(newYork...)...)
	}
	return "ny"
}

func (b *bench) measureD() float64 {
	if len(b.yardstick) == 0 {
		return b.techniques(b.newYorkRegion(), "dijkstra --queries 200 --check 1")["dijkstra"].Query / 1e6
	}
	micros, err := strconv.ParseFloat(strings.TrimSpace(string(b.command(slices.Concat(b.yardstick, b.files(newYork[0]))...).output)), 64)
	b.err = cmp.Or(b.err, err)
	return micros / 1e6
}

// A row is one of the command bench.
type row struct {
	Technique string
	Prepare   float64 `json:"prepare_s"`
	Customize float64 `json:"customize_s"`
	Bytes     float64 `json:"index_bytes"`
	Query     float64 `json:"query_us"`
	Path      float64 `json:"path_us"`
	peak      float64
}

// techniques runs the command bench, which fails on any wrong answer.
func (b *bench) techniques(region, words string) map[string]row {
	var rows []row
	run := b.command(append([]string{program, "bench", b.path(region), "--format", "json", "--techniques"}, strings.Fields(words)...)...)
	if b.err == nil {
		b.err = json.Unmarshal(run.output, &rows)
	}
	byName := map[string]row{}
	for _, r := range rows {
		r.peak = run.megabytes
		byName[r.Technique] = r
	}
	return byName
}

// thrice is techniques, with the median of three runs for each time, as the yardstick takes it. A short run is at the mercy of the machine's other users.
func (b *bench) thrice(region, words string) map[string]row {
	first, second, third := b.techniques(region, words), b.techniques(region, words), b.techniques(region, words)
	median := func(x, y, z float64) float64 { return max(min(x, y), min(max(x, y), z)) }
	for name, r := range first {
		s, t := second[name], third[name]
		r.Prepare, r.Customize = median(r.Prepare, s.Prepare, t.Prepare), median(r.Customize, s.Customize, t.Customize)
		r.Query, r.Path = median(r.Query, s.Query, t.Query), median(r.Path, s.Path, t.Path)
		first[name] = r
	}
	return first
}

var benchmarkLine = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op`)

// benchmarks runs those of Go that match a pattern. It returns a function that gives the slowest whose name begins with a prefix.
func (b *bench) benchmarks(folder, pattern, length string) func(prefix string) float64 {
	output := b.command("go", "test", "-tags", "ci", "-timeout", "1h", "-run", "^$", "-bench", pattern, "-benchtime", length, folder).output
	return func(prefix string) (slowest float64) {
		for _, line := range benchmarkLine.FindAllStringSubmatch(string(output), -1) {
			if nanoseconds, _ := strconv.ParseFloat(line[2], 64); strings.HasPrefix(line[1], prefix) { // the pattern has checked the number
				slowest = max(slowest, nanoseconds/1e9)
			}
		}
		if slowest == 0 && b.err == nil {
			b.err = fmt.Errorf("no benchmark %s has run", prefix)
		}
		return slowest
	}
}

// wholeRoute is the median time of a process that opens a region and plans one trip.
func (b *bench) wholeRoute(region, words string) float64 {
	return b.medianRoute(region, words, func() {})
}

// firstOfDay is wholeRoute for a date that has not been asked for before, and so is not in the cache.
func (b *bench) firstOfDay(region, words string) float64 {
	return b.medianRoute(region, words, func() { b.err = cmp.Or(b.err, os.RemoveAll(b.path("cache/days"))) })
}

func (b *bench) medianRoute(region, words string, before func()) float64 {
	var all []float64
	for range 5 {
		before()
		all = append(all, b.command(append([]string{program, "route", b.path(region)}, strings.Fields(words)...)...).seconds)
	}
	slices.Sort(all)
	return all[len(all)/2]
}
