//go:build !amd64

package tripbased

// Other processors have no kernel, so this is never called.
func pickAVX2([]Change, []mark, []stretch, []Change, []mark, Change, *[256][8]uint8) int { return 0 }
