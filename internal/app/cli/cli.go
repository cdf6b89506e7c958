// Package cli is the command line. Each command is a file.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/routescope/routescope/internal/app/home"
	"github.com/routescope/routescope/internal/crash"
	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/region"
	"github.com/routescope/routescope/internal/engine"
	"github.com/routescope/routescope/internal/progress"
)

// The exit statuses.
const (
	statusDone = iota
	statusFailed
	statusUsage
	statusNoJourney
)

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Window     windowCommand     `cmd:"" default:"withargs" help:"Open the window. This is the default: 'routescope [FILE...]' will do."`
	Build      buildCommand      `cmd:"" help:"Import maps and timetables into a region file."`
	Info       infoCommand       `cmd:"" help:"Describe a region."`
	Techniques techniquesCommand `cmd:"" help:"List the routing techniques."`
	Route      routeCommand      `cmd:"" help:"Plan a route."`
	Backups    backupsCommand    `cmd:"" help:"Plan a trip by public transport with a backup for each change that may be missed."`
	Guidebook  guidebookCommand  `cmd:"" help:"List the usual ways of making a trip by public transport, and how often each runs."`
	Find       findCommand       `cmd:"" help:"Look places up by name."`
	Nearest    nearestCommand    `cmd:"" help:"List the places of a kind that are quickest to reach, or to call at on a way."`
	Matrix     matrixCommand     `cmd:"" help:"Give the travel times between many points."`
	Isochrone  isochroneCommand  `cmd:"" help:"Outline what can be reached within some times."`
	Match      matchCommand      `cmd:"" help:"Lay a GPS track on the streets."`
	Compare    compareCommand    `cmd:"" help:"Plan one trip with several techniques, and compare their work."`
	Bench      benchCommand      `cmd:"" help:"Time and check the techniques on a region."`
	Completion completionCommand `cmd:"" help:"Print the script that makes a shell complete these commands."`
	Complete   completeCommand   `cmd:"" hidden:""`
}

// grammarFor returns only the command that the arguments start with, if that needs no other. Reading all would be a quarter of the program's start.
func grammarFor(args []string) any {
	all := reflect.TypeFor[commands]()
	for field := range all.Fields() {
		if len(args) > 0 && args[0] == strings.ToLower(field.Name) && !slices.Contains([]string{"version", "window", "completion", "complete"}, args[0]) {
			return reflect.New(reflect.StructOf([]reflect.StructField{all.Field(0), field})).Interface()
		}
	}
	return new(commands)
}

// A Program is the command line with its surroundings.
type Program struct {
	Version        string
	Home           home.Home
	Stdout, Stderr io.Writer
	// OpenWindow runs the window on a region, or on the last one if the name is empty, until it is closed.
	// It takes any files as if they had been dropped on it.
	OpenWindow func(ctx context.Context, region string, files []string) error
}

// A session is what a running command works with.
type session struct {
	Program
	ctx   context.Context
	meter *meter
}

// A usageError is a fault of the command line that only running it shows.
type usageError struct{ error }

// Run carries out a command line, and returns the exit status.
func (p Program) Run(ctx context.Context, args []string) int {
	answered := false // by --help or --version
	parser := kong.Must(grammarFor(args),
		kong.Name("routescope"), kong.Description("An offline route planner that can show how it found the route."),
		kong.Writers(p.Stdout, p.Stderr), kong.Exit(func(int) { answered = true }),
		kong.WithHyphenPrefixedParameters(true), kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Help(helpWithExamples), kong.Vars{"version": "routescope " + p.Version})
	command, err := parser.Parse(args)
	if answered {
		return statusDone
	}
	s := &session{Program: p, meter: newMeter(p.Stderr)}
	if err != nil {
		return s.fail(usageError{err})
	}
	s.ctx = progress.WithListener(ctx, s.meter.show)
	err = p.Home.Log(crash.Guard(func() error { return command.Run(s) }))
	s.meter.clear()
	return s.fail(err)
}

// fail explains an error, if there is one, and returns its exit status.
func (s *session) fail(err error) int {
	if err == nil {
		return statusDone
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	s.say("routescope: %s", printable(err.Error()))
	if _, isUsage := errors.AsType[usageError](err); isUsage {
		s.say("See 'routescope --help', or 'routescope COMMAND --help'.")
		return statusUsage
	}
	if _, unroutable := errors.AsType[engine.NoRoute](err); unroutable {
		return statusNoJourney
	}
	return statusFailed
}

// printable keeps what an error quotes from a file from steering the terminal.
func printable(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = line[:len(line)-len(strings.TrimLeft(line, " "))] + flat.Printable(line)
	}
	return strings.Join(lines, "\n")
}

// say writes a line to standard error.
func (s *session) say(format string, values ...any) {
	s.meter.clear()
	_, _ = fmt.Fprintf(s.Stderr, format+"\n", values...) // there is nowhere else to complain
}

func (s *session) warn(err error) { s.say("routescope: warning: %v", err) }

// results returns standard output, with the progress bar out of its way.
func (s *session) results() io.Writer {
	s.meter.clear()
	return s.Stdout
}

// withRegion opens a region for the length of a call.
func (s *session) withRegion(name string, use func(*region.Region) error) error {
	r, err := s.Home.Open(s.ctx, name, s.warn)
	if err != nil {
		return err
	}
	return errors.Join(use(r), r.Close())
}
