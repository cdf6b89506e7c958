//go:build !amd64

package csa

// Other processors have no kernel, so this is never called.
func siftAVX2(*marks, []Connection, []label, []uint16) {}
