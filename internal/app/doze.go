//go:build cgo && !ci

package app

import (
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.4/glfw"

	"github.com/routescope/routescope/internal/app/ui"
)

// A dozer lets an idle window sleep. Fyne looks for input 60 times a second, whether or not there is any. Once
// all is quiet, the dozer holds Fyne's thread in a wait for the next event instead, which any post also ends.
type dozer struct {
	window    *ui.Window
	isStopped bool

	mutex    sync.Mutex
	active   time.Time // the last event or post that it knows of
	isAsleep bool
}

const (
	// Events that Fyne reads itself go unnoticed, and may have begun an animation. So the first naps are only a frame long.
	drowsyAfter, shortNap = time.Second, time.Second / 60
	// Fyne's own goroutines cannot end a nap, so the later ones grow only with the quiet. By then, all
	// that can wait for the longest is a change of the system's appearance.
	asleepAfter, longestNap = 2 * time.Second, 8 * time.Second
)

// post is fyne.Do for a window that may be asleep.
func (d *dozer) post(do func()) {
	fyne.Do(do)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.active = time.Now(); d.isAsleep {
		glfw.PostEmptyEvent()
	}
}

// start and stop are for the window's thread. The dozer must be stopped before the window system is.
func (d *dozer) start(window *ui.Window) {
	d.window = window
	d.wakeUp(true)
	d.doze()
}

func (d *dozer) stop() { d.isStopped = true }

// doze takes a nap if it may, and then comes back after Fyne has had a turn.
func (d *dozer) doze() {
	if d.isStopped {
		return
	}
	pause := drowsyAfter
	if !d.window.IsAtRest() {
		d.wakeUp(true)
	} else if nap := d.fallAsleep(); nap > 0 {
		began := time.Now()
		glfw.WaitEventsTimeout(nap.Seconds())
		d.wakeUp(time.Since(began) < nap-time.Millisecond)
		d.window.HoldCursor()
		pause = time.Millisecond
	}
	time.AfterFunc(pause, func() { fyne.Do(d.doze) })
}

// fallAsleep returns for how long, or zero if the window has been active too recently.
func (d *dozer) fallAsleep() time.Duration {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	quiet := time.Since(d.active)
	if d.isAsleep = quiet >= drowsyAfter; !d.isAsleep {
		return 0
	} else if quiet < asleepAfter {
		return shortNap
	}
	return min(quiet/2, longestNap)
}

func (d *dozer) wakeUp(wasWoken bool) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.isAsleep = false; wasWoken {
		d.active = time.Now()
	}
}
