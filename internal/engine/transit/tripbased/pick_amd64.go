package tripbased

//go:noescape
func pickAVX2(open []Change, from []mark, stretches []stretch, changes []Change, earliest []mark, haltMask Change, setBits *[256][8]uint8) int
