package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

const stretchSize = 12 // bytes

// pick tests eight changes at a time, and moves those that pass to the front of the vector before it writes all eight.
func pick() {
	TEXT("pickAVX2", NOSPLIT, "func(open, from, stretches, changes, earliest []byte, haltMask uint32, setBits *byte) int")
	open, from, changes, earliest, setBits := base("open"), base("from"), base("changes"), base("earliest"), Load(Param("setBits"), GP64())
	stretch, lastStretch := span("stretches", stretchSize)
	haltMask, eight, places, count := repeated(Load(Param("haltMask"), GP32())), repeated(U32(8)), YMM(), GP64()
	VPMOVZXBD(Mem{Base: setBits, Disp: 255 * 8}, places)
	XORQ(count, count)
	loop("stretch", stretch, lastStretch, func() {
		at, next, end := Mem{Base: stretch}, GP64(), GP64()
		MOVL(at, next.As32())
		MOVL(at.Offset(4), end.As32())
		left, segment := apply(VPSUBD, broadcast(at), broadcast(at.Offset(4))), broadcast(at.Offset(8))
		loop("eight", next, end, func() {
			own := YMM()
			VMOVDQU(Mem{Base: changes, Index: next, Scale: 4}, own)
			isOpen := apply(VPCMPEQD, own, apply(VPMAXUD, own, lookUp(earliest, and(haltMask, own), 4)))
			VPANDN(apply(VPCMPGTD, places, left), isOpen, isOpen)
			bits, order := GP64(), YMM()
			VMOVMSKPS(isOpen, bits.As32())
			VPMOVZXBD(Mem{Base: setBits, Index: bits, Scale: 8}, order)
			VMOVDQU(apply(VPERMD, own, order), Mem{Base: open, Index: count, Scale: 4})
			VMOVDQU(segment, Mem{Base: from, Index: count, Scale: 4})
			POPCNTL(bits.As32(), bits.As32())
			ADDQ(bits, count)
			VPSUBD(eight, left, left)
			ADDQ(U8(8), next)
		})
		ADDQ(U8(stretchSize), stretch)
	})
	Store(count, ReturnIndex(0))
	finish()
}
