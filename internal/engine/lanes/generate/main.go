// Command generate writes the AVX2 kernels of the package that go generate runs it for.
package main

import (
	"os"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const vector = 32 // bytes

// kernels lists those of each package.
var kernels = map[string][]func(){
	"lanes":     {gather, relax, markTight, lower, meet, prefetch, prefetchEnds},
	"csa":       {sift},
	"tripbased": {pick},
}

func main() {
	for _, write := range kernels[os.Getenv("GOPACKAGE")] {
		write()
	}
	Generate()
}

func base(slice string) Register { return Load(Param(slice).Base(), GP64()) }

// span returns the start and the end of a slice.
func span(slice string, elementSize uint32) (start, end Register) {
	start, end = base(slice), Load(Param(slice).Len(), GP64())
	IMUL3Q(U32(elementSize), end, end)
	ADDQ(start, end)
	return start, end
}

// loop repeats a body until a pointer, which the body moves on, is at its end.
func loop(name string, pointer, end Register, body func()) {
	JMP(LabelRef(name + "Test"))
	Label(name)
	body()
	Label(name + "Test")
	CMPQ(pointer, end)
	JB(LabelRef(name))
}

func broadcast(from Op) VecVirtual {
	v := YMM()
	VPBROADCASTD(from, v)
	return v
}

func repeated(value Op) VecVirtual {
	r, x := GP32(), XMM()
	MOVL(value, r)
	VMOVD(r, x)
	return broadcast(x)
}

func plus(a Op, b VecVirtual) VecVirtual { return apply(VPADDD, a, b) }

func finish() {
	VZEROUPPER()
	RET()
}

// lookUp reads four bytes at each of eight indexes.
func lookUp(table Register, indexes VecVirtual, scale uint8) VecVirtual {
	all, values := YMM(), YMM()
	VPCMPEQD(indexes, indexes, all)
	VPXOR(indexes, indexes, values)
	VPGATHERDD(all, Mem{Base: table, Index: indexes, Scale: scale}, values)
	return values
}

// apply returns the result of an instruction with two operands.
func apply(instruction func(...Op), a, b Op) VecVirtual {
	result := YMM()
	instruction(a, b, result)
	return result
}

func and(a Op, b VecVirtual) VecVirtual {
	result := YMM()
	VPAND(a, b, result)
	return result
}
