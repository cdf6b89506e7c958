package ui

import (
	"runtime/debug"
	"time"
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

// IsAtRest reports whether nothing in the window moves by itself, as a bar of progress or a text cursor does.
func (w *Window) IsAtRest() bool {
	_, hasCursor := w.Canvas().Focused().(interface{ SelectedText() string })
	return !hasCursor && !w.planner.IsBusy()
}
