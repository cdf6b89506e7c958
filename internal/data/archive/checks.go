package archive

import (
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
)

// largeSection is the size from which reading a section through would keep the user waiting.
const largeSection = 256 << 10

// RememberChecks keeps a note in a folder of each large section that passes its checksum. While the file stays
// as it is, later runs trust the note, so that a region opens in the same time whatever its size.
func (a *Archive) RememberChecks(folder string) { a.notes = folder }

func (a *Archive) isSound(s section, data []byte) bool {
	if a.notes == "" || len(data) < largeSection {
		return crc32.Checksum(data, castagnoli) == s.CRC
	}
	note := filepath.Join(a.notes, fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, a.identity, s))))
	if _, err := os.Stat(note); err == nil {
		return true
	}
	if crc32.Checksum(data, castagnoli) != s.CRC {
		return false
	}
	if os.MkdirAll(a.notes, 0o755) == nil {
		_ = os.WriteFile(note, nil, 0o644) // at worst it is checked again
	}
	return true
}
