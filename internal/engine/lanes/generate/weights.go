package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes.
const (
	cacheLine = 64 // a Row, or a Block
	linkSize  = 12
)

// row is the row whose number lies in memory.
func row(rows Register, number Mem) Mem {
	offset := GP64()
	MOVL(number, offset.As32())
	SHLQ(U8(6), offset)
	return Mem{Base: rows, Index: offset, Scale: 1}
}

func gather() {
	TEXT("gatherAVX2", NOSPLIT, "func(into, rows []byte, firstOut []uint32, arcs []uint64)")
	into, end := span("into", cacheLine)
	rows, firstOut, arcs, arc, lastArc := base("rows"), base("firstOut"), base("arcs"), GP64(), GP64()
	infinity, halves := repeated(U32(math.MaxInt32)), []VecVirtual{YMM(), YMM()}
	MOVL(Mem{Base: firstOut}, arc.As32())
	loop("vertex", into, end, func() {
		ADDQ(U8(4), firstOut)
		MOVL(Mem{Base: firstOut}, lastArc.As32())
		for _, half := range halves {
			VMOVDQA(infinity, half)
		}
		loop("arc", arc, lastArc, func() {
			at := Mem{Base: arcs, Index: arc, Scale: 8}
			head, weight := row(rows, at), broadcast(at.Offset(4))
			for i, half := range halves {
				VPMINUD(plus(head.Offset(i*vector), weight), half, half)
			}
			INCQ(arc)
		})
		for i, half := range halves {
			VMOVDQU(half, Mem{Base: into, Disp: i * vector})
		}
		ADDQ(U8(cacheLine), into)
	})
	finish()
}

// eachLink gives a body the tail's row of each link, and the two halves of the head's row plus the weight.
func eachLink(body func(tail Mem, sums [2]VecVirtual)) {
	rows := base("rows")
	link, end := span("links", linkSize)
	loop("link", link, end, func() {
		at := Mem{Base: link}
		head, weight := row(rows, at.Offset(4)), broadcast(at.Offset(8))
		body(row(rows, at), [2]VecVirtual{plus(head, weight), plus(head.Offset(vector), weight)})
		ADDQ(U8(linkSize), link)
	})
	finish()
}

func relax() {
	TEXT("relaxAVX2", NOSPLIT, "func(rows, links []byte)")
	eachLink(func(tail Mem, sums [2]VecVirtual) {
		for i, sum := range sums {
			VPMINUD(tail.Offset(i*vector), sum, sum)
			VMOVDQU(sum, tail.Offset(i*vector))
		}
	})
}

func markTight() {
	TEXT("markTightAVX2", NOSPLIT, "func(masks []uint16, rows, links []byte)")
	mask, most := base("masks"), repeated(U32(math.MaxInt32-1))
	eachLink(func(tail Mem, sums [2]VecVirtual) {
		bits := [2]GPVirtual{GP32(), GP32()}
		for i, sum := range sums {
			finite := YMM()
			VPMINUD(most, sum, finite)
			VPCMPEQD(sum, finite, finite)
			VPCMPEQD(tail.Offset(i*vector), sum, sum)
			VPAND(finite, sum, sum)
			VMOVMSKPS(sum, bits[i])
		}
		SHLL(U8(8), bits[1])
		ORL(bits[1], bits[0])
		ORW(bits[0].As16(), Mem{Base: mask})
		ADDQ(U8(2), mask)
	})
}

func lower() {
	TEXT("lowerAVX2", NOSPLIT, "func(costs []uint32, cost uint32, weights []uint32)")
	costs, end := span("costs", 4)
	weights, cost := base("weights"), repeated(Load(Param("cost"), GP32()))
	loop("vector", costs, end, func() {
		sum := plus(Mem{Base: weights}, cost)
		VPMINUD(Mem{Base: costs}, sum, sum)
		VMOVDQU(sum, Mem{Base: costs})
		ADDQ(U8(vector), costs)
		ADDQ(U8(vector), weights)
	})
	finish()
}

// meet compares all of one block with all of the other, and then leaves the one that ends lower.
func meet() {
	TEXT("meetAVX2", NOSPLIT, "func(a, b []byte) uint32")
	a, endA := span("a", cacheLine)
	b, endB := span("b", cacheLine)
	// Each step waits for the last, so without this the cache misses would come one after the other.
	for name, list := range [][2]Register{{a, endA}, {b, endB}} {
		ahead := GP64()
		MOVQ(list[0], ahead)
		loop("fetch"+string(rune('A'+name)), ahead, list[1], func() {
			PREFETCHT0(Mem{Base: ahead})
			ADDQ(U8(cacheLine), ahead)
		})
	}
	best, ones := repeated(U32(math.MaxInt32)), repeated(U32(math.MaxUint32))
	loop("block", a, endA, func() {
		CMPQ(b, endB)
		JAE(LabelRef("done"))
		vertices, matched, partners := YMM(), YMM(), YMM()
		VMOVDQU(Mem{Base: a}, vertices)
		VPXOR(ones, ones, matched)
		VPXOR(ones, ones, partners)
		for i := range 8 {
			same := broadcast(Mem{Base: b, Disp: 4 * i})
			VPCMPEQD(vertices, same, same)
			VPOR(same, matched, matched)
			VPAND(broadcast(Mem{Base: b, Disp: vector + 4*i}), same, same)
			VPOR(same, partners, partners)
		}
		sums := plus(Mem{Base: a, Disp: vector}, partners)
		VPXOR(ones, matched, matched)
		VPOR(matched, sums, sums)
		VPMINUD(sums, best, best)

		last, nextA, nextB := GP32(), GP64(), GP64()
		LEAQ(Mem{Base: a, Disp: cacheLine}, nextA)
		LEAQ(Mem{Base: b, Disp: cacheLine}, nextB)
		MOVL(Mem{Base: a, Disp: vector - 4}, last)
		CMPL(last, Mem{Base: b, Disp: vector - 4})
		CMOVQLS(nextA, a)
		CMOVQCC(nextB, b)
	})
	Label("done")
	other, least := XMM(), GP32()
	VEXTRACTI128(U8(1), best, other)
	for _, shuffle := range []uint8{0b01001110, 0b10110001} {
		VPMINUD(other, best.AsX(), best.AsX())
		VPSHUFD(U8(shuffle), best.AsX(), other)
	}
	VPMINUD(other, best.AsX(), best.AsX())
	VMOVD(best.AsX(), least)
	Store(least, ReturnIndex(0))
	finish()
}

func prefetch() {
	TEXT("prefetch", NOSPLIT, "func(first *byte, size uintptr)")
	line, end := Load(Param("first"), GP64()), Load(Param("size"), GP64())
	ADDQ(line, end)
	ANDQ(I8(-cacheLine), line)
	loop("line", line, end, func() {
		PREFETCHT0(Mem{Base: line})
		ADDQ(U8(cacheLine), line)
	})
	RET()
}

func prefetchEnds() {
	TEXT("prefetchEnds", NOSPLIT, "func(first *byte, size uintptr)")
	first, size := Load(Param("first"), GP64()), Load(Param("size"), GP64())
	PREFETCHT0(Mem{Base: first})
	PREFETCHT0(Mem{Base: first, Index: size, Scale: 1, Disp: -1})
	RET()
}
