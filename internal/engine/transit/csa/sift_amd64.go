package csa

//go:noescape
func siftAVX2(marks *marks, batch []Connection, labels []label, aboardFrom []uint16)
