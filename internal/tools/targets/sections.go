package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

var sections = []struct {
	name    string
	measure func(*bench) []figure
	isSlow  bool // so it runs only if it is named
}{
	{"roads", roads, false}, {"timetables", timetables, false}, {"multimodal", multimodal, false}, {"waiting", waiting, false},
	{"scale", scale, true}, {"country", country, true}, {"continent", continent, true},
}

func took(name string, value, target float64) figure { return figure{name, value, seconds, target} }

func query(name string, r row, target float64) figure { return took(name, r.Query/1e6, target) }

func roads(b *bench) []figure {
	ny := b.newYorkRegion()
	r := b.thrice(ny, "dijkstra --queries 600 --check 20")
	maps.Copy(r, b.thrice(ny, "alt,crp --queries 1000 --check 100"))
	maps.Copy(r, b.thrice(ny, "ch,cch --queries 20000 --check 100"))
	maps.Copy(r, b.thrice(ny, "hl,hlc,tnr,chase --queries 100000 --check 100"))
	maps.Copy(r, b.techniques(ny, "phast --queries 1500 --check 100"))
	maps.Copy(r, b.techniques(ny, "arcflags --queries 20000 --check 100"))
	timed := b.benchmarks("./internal/engine", "Forest|Buckets|Customize$", "1s")
	return []figure{
		query("Dijkstra", r["dijkstra"], 1.15),
		took("CH preparation", r["ch"].Prepare, 400), query("CH distance", r["ch"], 1.0/750), took("CH with path", r["ch"].Path/1e6, 1.0/500),
		took("CCH order and topology", r["cch"].Prepare-r["cch"].Customize, 400),
		took("CCH customization", timed("Customize"), 3), took("The same, as the first of a process", r["cch"].Customize, 0),
		query("CCH distance", r["cch"], 1.0/900), took("CCH with path", r["cch"].Path/1e6, 1.0/400),
		took("1,000 × 1,000 matrix", timed("Buckets"), 8),
		query("PHAST, one tree", r["phast"], 1.0/8), took("PHAST, each of 16 trees", timed("Forest")/16, 1.0/30),
		query("ALT", r["alt"], 1.0/15), query("CRP", r["crp"], 1.0/60), took("CRP customization", r["crp"].Customize, 25),
		query("Arc Flags", r["arcflags"], 1.0/100), query("CHASE", r["chase"], 1.0/2500),
		query("TNR", r["tnr"], 1.0/6000), query("HLC", r["hlc"], 1.0/6000), query("Hub Labels", r["hl"], 1.0/30_000),
	}
}

func timetables(b *bench) []figure {
	b.build("porto-feed", append(b.files("cities/porto/*.zip"), "--transfer-radius", "100")...)
	b.build("sao-paulo", append(b.files("gtfs/large/sao-paulo*"), "--transfer-radius", "100")...)
	const inPorto = " --mode transit --date 2023-09-19 --check 50 --queries "
	p := b.techniques("porto-feed", "transfer-patterns"+inPorto+"20000")
	maps.Copy(p, b.thrice("porto-feed", "raptor,csa,trip-based,mcraptor"+inPorto+"2000"))
	s := b.techniques("sao-paulo", "raptor,csa,trip-based,mcraptor --mode transit --date 2015-03-10 --queries 100 --check 3")
	return []figure{
		query("Porto: RAPTOR", p["raptor"], 1.0/90), query("Porto: CSA", p["csa"], 1.0/200), query("Porto: Trip-Based", p["trip-based"], 1.0/290),
		query("Porto: McRAPTOR", p["mcraptor"], 0.17), query("Porto: Transfer Patterns", p["transfer-patterns"], 1.0/500),
		took("Porto: preparing Transfer Patterns", p["transfer-patterns"].Prepare, 0),
		query("São Paulo: RAPTOR", s["raptor"], 0.9), query("São Paulo: CSA", s["csa"], 0.28), query("São Paulo: Trip-Based", s["trip-based"], 0.6),
		query("São Paulo: McRAPTOR", s["mcraptor"], 12), took("São Paulo: preparing Trip-Based", s["trip-based"].Prepare, 0),
	}
}

func multimodal(b *bench) []figure {
	b.build("porto", append(b.files("cities/porto/*"), "--transfer-radius", "100")...)
	const inPorto = " --mode multimodal --date 2023-09-19 --check 10 --queries "
	r := b.techniques("porto", "ultra"+inPorto+"4000")
	maps.Copy(r, b.techniques("porto", "mcr"+inPorto+"400"))
	return []figure{query("ULTRA-RAPTOR", r["ultra"], 1.0/30), took("ULTRA preparation", r["ultra"].Prepare, 5000), query("MCR", r["mcr"], 0.9)}
}

const (
	portoTrip = "--from 41.178,-8.685 --to 41.15,-8.57"
	byTransit = " --mode transit --depart 2023-09-19T08:00"
)

func waiting(b *bench) []figure {
	built := b.build("porto", b.files("cities/porto/*")...)
	click, mixed := b.benchmarks("./internal/engine", "Route$|Transit", "200x"), b.benchmarks("./internal/engine", "Multimodal", "10x")
	closure, drawing := b.benchmarks("./internal/engine", "Everyday/closure-cch", "20x"), b.benchmarks("./internal/render", "Frame|ColdView", "10x")
	return []figure{
		took("Open Porto and plan a drive, whole process", b.wholeRoute("porto", portoTrip), 8),
		took("The same by transit", b.wholeRoute("porto", portoTrip+byTransit), 8),
		took("The same, as the first for its date", b.firstOfDay("porto", portoTrip+byTransit), 8),
		took("Click to a route, slowest mode", click("Route"), 1), took("Click to journeys, slowest city", click("Transit"), 3),
		took("Click to mixed journeys, slowest city and preset", mixed("Multimodal"), 20),
		took("A frame from cached tiles, with a search", drawing("Frame"), 0.5), took("A cold view, slowest zoom", drawing("ColdView"), 15),
		took("Close a road in Porto", closure("Everyday"), 8),
		took("Build Porto", built.seconds, 600), {"Build Porto", built.megabytes, megabytes, 500},
	}
}

// enlarged returns the files of a synthetic input.
func (b *bench) enlarged(copies int, paths ...string) []string {
	name := b.path(fmt.Sprint(filepath.Base(paths[0])[:3], copies))
	b.command(append([]string{"go", "run", "./internal/tools/enlarge", "-copies", strconv.Itoa(copies), "-o", name}, paths...)...)
	made, _ := filepath.Glob(name + ".*") // the pattern is sound
	return made
}

func (b *bench) delaware() string {
	return filepath.Join(strings.TrimSpace(string(b.command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/paulmach/osm").output)), "testdata", "delaware-latest.osm.pbf")
}

func (b *bench) graphs(copies int) (figures []figure) {
	name := fmt.Sprint(copies, " × New York: ")
	built := b.build("graph", b.enlarged(copies, b.files(newYork...)...)...)
	figures = append(figures, took(name+"build", built.seconds, 0), figure{name + "build", built.megabytes, megabytes, 0},
		took(name+"open and route", b.wholeRoute("graph", "--from node:1 --to node:"+strconv.Itoa(copies*260_000)), 8))
	for _, technique := range []string{"ch", "cch"} {
		r, title := b.techniques("graph", technique+" --queries 2000 --check 5")[technique], name+strings.ToUpper(technique)
		figures = append(figures, took(title+" preparation", r.Prepare, 0), figure{title + " preparation", r.peak, megabytes, 0}, query(title+" distance", r, 0))
	}
	return figures
}

func (b *bench) tenfold(name, path, trip string) []figure {
	one, ten := b.build("one", path), b.build("ten", b.enlarged(10, path)...)
	name = "10 × " + name + ": "
	return []figure{
		took(name+"build", ten.seconds, 0), {name + "build time, against one", ten.seconds / one.seconds, times, 15},
		{name + "build", ten.megabytes, megabytes, 0}, {name + "memory, against one", ten.megabytes / one.megabytes, times, 11},
		took(name+"open and route", b.wholeRoute("ten", trip), 8), took(name+"the same, with a picture", b.wholeRoute("ten", trip+" --png "+b.path("trip.png")), 0),
	}
}

// acrossDelawares is from the first copy to one that lies diagonally beyond it.
const acrossDelawares = "--from 39.7459,-75.5466 --to 38.0833,-74.6762"

func scale(b *bench) []figure {
	const acrossPortos = "--from stop:0/BLM --to stop:5/BLM" + byTransit
	figures := slices.Concat(b.graphs(1), b.graphs(4), b.graphs(16), b.tenfold("Delaware", b.delaware(), acrossDelawares),
		b.tenfold("Porto's feed", b.files("cities/porto/*.zip")[0], acrossPortos))
	return append(figures, took("10 × Porto's feed: the first route for a date", b.firstOfDay("ten", acrossPortos), 8))
}

func country(b *bench) []figure {
	const copies = 70 // which have 50 million nodes
	built := b.build("country", b.enlarged(copies, b.delaware())...)
	return []figure{
		took("Build", built.seconds, 0), {"Build", built.megabytes, megabytes, 8000}, took("Open and route", b.wholeRoute("country", acrossDelawares), 8),
		took("The same, with a picture of it all", b.wholeRoute("country", "--from 39.7459,-75.5466 --to 29.7703,-68.5837 --png "+b.path("trip.png")), 0),
	}
}

func continent(b *bench) []figure { return b.graphs(64) }
