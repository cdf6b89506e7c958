package ui

import (
	"runtime/debug"
	"time"

	"fyne.io/fyne/v2"
)

// tidySoon gives free memory back to the system once nothing has changed for a moment. The window may then sit idle for hours.
func (w *Window) tidySoon() {
	const quiet = 2 * time.Second
	if w.tidying == nil {
		w.tidying = time.AfterFunc(quiet, debug.FreeOSMemory)
	}
	if w.tidying.Stop(); !w.planner.IsBusy() {
		w.tidying.Reset(quiet)
	}
}

// IsAtRest reports whether no work is under way, whose bar of progress would move by itself.
func (w *Window) IsAtRest() bool { return !w.planner.IsBusy() }

// HoldCursor keeps a text cursor from blinking for a moment, as typing does. It must be called before each frame of a sleeping window.
func (w *Window) HoldCursor() {
	if entry, hasCursor := w.Canvas().Focused().(interface {
		fyne.Focusable
		SelectedText() string
	}); hasCursor {
		entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyUnknown})
	}
}
