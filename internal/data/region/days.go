package region

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/routescope/routescope/internal/data/flat"
)

// daysLimit is the most bytes that the days of all regions take. They have a folder of their own, so that they never push an index out.
const daysLimit = 1 << 30

// daysFolder names that of a region's days, or none. They are quick to make again, so each build of the program has its own, and they need no version.
func daysFolder(cacheDir, id string) string {
	program, _ := os.Executable() // which the next line checks
	info, err := os.Stat(program)
	if cacheDir == "" || err != nil {
		return ""
	}
	return filepath.Join(cacheDir, "days", fmt.Sprintf("%.10x", sha256.Sum256(fmt.Append(nil, id, info.Size(), info.ModTime().UnixNano()))))
}

// LoadDay fills a table with what KeepDay was given under a key, and reports whether that was there and whole.
func (r *Region) LoadDay(key string, day flat.Table) bool { return r.days.load(Index{key, day}) }

// KeepDay keeps an unrolled day of the timetable for later runs, if it can.
func (r *Region) KeepDay(key string, day flat.Table) {
	_ = r.days.save(Index{key, day}) // at worst it is unrolled again
}
