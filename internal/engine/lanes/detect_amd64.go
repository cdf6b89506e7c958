package lanes

import "golang.org/x/sys/cpu"

// HasAVX2 says whether the kernels run. They can be turned off with GODEBUG=cpu.avx2=off.
var HasAVX2 = cpu.X86.HasAVX2
