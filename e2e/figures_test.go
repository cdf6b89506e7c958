//go:build window

package e2e

import (
	"flag"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

var use = flag.Duration("use", 0, "for how long to use the window before its memory is read")

// field is a number in one of the program's files in /proc: the one that stands so many words after a label.
func (d *desktop) field(file, label string, after int) float64 {
	content, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", d.program.Process.Pid, file))
	require.NoError(d.t, err)
	words := strings.Fields(string(content))
	number, err := strconv.ParseFloat(words[slices.Index(words, label)+after], 64)
	require.NoError(d.t, err)
	return number
}

func (d *desktop) busySeconds() float64 {
	return (d.field("stat", "(routescope)", 12) + d.field("stat", "(routescope)", 13)) / 100
}

// shake drags to and fro for some seconds, as a mouse would: far more often than frames are drawn.
func (d *desktop) shake(from image.Point) {
	d.point(from)
	words := []string{"mousedown", "1"}
	for i := range 800 {
		offset := min(i%400, 400-i%400)
		words = append(words, "mousemove", strconv.Itoa(from.X-offset), strconv.Itoa(from.Y+offset/2), "sleep", "0.005")
	}
	d.do(append(words, "mouseup", "1")...)
}

// framesBetween reads the log of a program that has ended. It gives the times between frames, and those of composing them, in order of length.
func (d *desktop) framesBetween(first, last time.Time) (gaps, costs []time.Duration) {
	var before int64
	for line := range strings.Lines(d.log.String()) {
		var began, took int64
		if _, err := fmt.Sscanf(line, "frame %d %d", &began, &took); err != nil || began < first.UnixMicro() || began > last.UnixMicro() {
			continue
		} else if before > 0 {
			gaps, costs = append(gaps, time.Duration(began-before)*time.Microsecond), append(costs, time.Duration(took)*time.Microsecond)
		}
		before = began
	}
	return slices.Sorted(slices.Values(gaps)), slices.Sorted(slices.Values(costs))
}

// TestFigures is `make bench-window`. It checks only that there was something to measure.
func TestFigures(t *testing.T) {
	if *use == 0 {
		t.Skip("-use is not set")
	}
	d := newDesktop(t, 1)
	d.env = append(d.env, "ROUTESCOPE_FRAMES=1")
	planOnTheDemo(d)
	end(d.program)
	started := time.Now()
	d.start()
	d.until("the route again", hasRoute)
	d.still()
	idle := func(name string) {
		time.Sleep(5 * time.Second) // in which the window tidies up, and falls asleep
		busy := d.busySeconds()
		time.Sleep(20 * time.Second)
		t.Logf("%s: %.2f%% of a core, %.0f MB", name, 5*(d.busySeconds()-busy), d.field("status", "VmRSS:", 1)/1000)
	}
	idle("idle")
	d.press("ctrl+f")
	idle("idle, with the cursor in a field")
	d.press("Escape")

	spans := map[string][2]time.Time{}
	measure := func(name string, do func()) {
		began := time.Now()
		do()
		spans[name] = [2]time.Time{began, time.Now()}
	}
	measure("dragging a marker", func() { d.shake(wilmington.Add(head)) })
	measure("panning", func() { d.shake(image.Pt(700, 120)) })
	d.press("ctrl+3")
	measure("replaying", func() { time.Sleep(5 * time.Second) })
	for random := rand.New(rand.NewPCG(1, 1)); time.Since(started) < *use; time.Sleep(time.Second) {
		keys := strings.Fields("ctrl+1 ctrl+1 ctrl+2 ctrl+3 ctrl+d ctrl+t ctrl+u ctrl+e ctrl+period ctrl+j ctrl+0 ctrl+0 ctrl+equal ctrl+equal ctrl+minus Left Right Escape")
		d.press(keys[random.IntN(len(keys))], "Escape")
		d.click(image.Pt(550+random.IntN(400), 250+random.IntN(250)))
	}
	t.Logf("after %s of use: %.0f MB, and at most %.0f MB", *use, d.field("status", "VmRSS:", 1)/1000, d.field("status", "VmHWM:", 1)/1000)
	d.press("ctrl+1")
	time.Sleep(5 * time.Second)
	t.Logf("then at rest: %.0f MB, of which %.0f MB are mapped files", d.field("status", "VmRSS:", 1)/1000, d.field("status", "RssFile:", 1)/1000)
	end(d.program)

	for name, span := range spans {
		gaps, costs := d.framesBetween(span[0], span[1])
		require.NotEmpty(t, gaps, name)
		t.Logf("%s: a frame every %s, 95%% within %s; composed in %s", name, gaps[len(gaps)/2], gaps[len(gaps)*95/100], costs[len(costs)/2])
	}
	for wait := 10 * time.Millisecond; wait < time.Minute; wait += 10 * time.Millisecond {
		if gaps, _ := d.framesBetween(started, started.Add(wait)); len(gaps) > 1 {
			t.Logf("start-up: three frames after %s", wait)
			break
		}
	}
}
