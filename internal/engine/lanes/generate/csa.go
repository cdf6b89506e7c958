package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes.
const (
	connectionSize = 24
	runOffset      = 8
)

// rows reads four fields of each of eight connections.
func rows(first Mem) (pairs [4]VecVirtual) {
	for i := range pairs {
		pairs[i] = YMM()
		VMOVDQU(first.Offset(i*connectionSize), pairs[i].AsX())
		VINSERTI128(U8(1), first.Offset((i+4)*connectionSize), pairs[i], pairs[i])
	}
	return pairs
}

// columns gives a vector for each of two fields of some rows: the lower two or the upper, as the instruction has it.
func columns(rows [4]VecVirtual, unpack func(...Op)) (first, second VecVirtual) {
	a, b := apply(unpack, rows[1], rows[0]), apply(unpack, rows[3], rows[2])
	return apply(VPUNPCKLQDQ, b, a), apply(VPUNPCKHQDQ, b, a)
}

// boardedAt reads aboardFrom for eight connections. That is quicker one by one than by lookUp, since the next lookUp has to wait for it.
func boardedAt(first Mem, aboardFrom Register) VecVirtual {
	positions := XMM()
	for i := range 8 {
		run := GP64()
		MOVL(first.Offset(i*connectionSize+runOffset), run.As32())
		if at := (Mem{Base: aboardFrom, Index: run, Scale: 2}); i == 0 {
			VPBROADCASTW(at, positions)
		} else {
			VPINSRW(U8(i), at, positions, positions)
		}
	}
	wide := YMM()
	VPMOVZXWD(positions, wide)
	return wide
}

// sift reads one label for each connection: the arrival at its end if the traveller is aboard, and else the time ready at its start.
func sift() {
	const ahead = 4096 // bytes; the processor's own prefetching stops at each page
	TEXT("siftAVX2", NOSPLIT, "func(marks *byte, batch, labels, aboardFrom []byte)")
	marks, labels, aboardFrom := Load(Param("marks"), GP64()), base("labels"), base("aboardFrom")
	connection, end := span("batch", connectionSize)
	lowHalf := repeated(U32(math.MaxUint16))
	loop("eight", connection, end, func() {
		at := Mem{Base: connection}
		for line := 0; line < 8*connectionSize; line += cacheLine {
			PREFETCHT0(at.Offset(ahead + line))
		}
		departure, from := columns(rows(at), VPUNPCKLDQ)
		rest := rows(at.Offset(runOffset))
		_, position := columns(rest, VPUNPCKLDQ)
		arrival, to := columns(rest, VPUNPCKHDQ)
		isOutside := apply(VPCMPGTD, and(lowHalf, position), boardedAt(at, aboardFrom))

		time, berth := YMM(), YMM()
		VPBLENDVB(isOutside, departure, arrival, time)
		VPBLENDVB(isOutside, from, to, berth)
		field := apply(VPSUBD, isOutside, plus(berth, berth))
		isUseful := apply(VPCMPGTD, time, lookUp(labels, field, 4))
		VPXOR(isOutside, isUseful, isUseful)
		bits := GP32()
		VMOVMSKPS(isUseful, bits)
		MOVB(bits.As8(), Mem{Base: marks})
		INCQ(marks)
		ADDQ(U32(8*connectionSize), connection)
	})
	finish()
}
