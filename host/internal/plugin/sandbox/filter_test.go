//go:build linux && (amd64 || arm64)

package sandbox

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/elastic/go-seccomp-bpf/arch"
	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"

	"github.com/srgm/srgm/host/internal/plugin/sandbox/launcher"
)

// machine returns a function that tells what a filter does with a call.
func machine(t *testing.T, filter []bpf.Instruction, err error) func(call []byte) seccomp.Action {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	vm, err := bpf.NewVM(filter)
	if err != nil {
		t.Fatal(err)
	}
	return func(call []byte) seccomp.Action {
		action, err := vm.Run(call)
		if err != nil {
			t.Fatal(err)
		}
		return seccomp.Action(action)
	}
}

// randomCall returns a struct seccomp_data, with its 32-bit words in the machine's byte order.
func randomCall(rng *rand.Rand, native uint32, key execKey) (call []byte) {
	const x32 = 0x4000_0000
	number, architecture := rng.Uint32N(460), native
	switch rng.IntN(20) {
	case 0:
		number |= x32
	case 1:
		architecture = unix.AUDIT_ARCH_I386
	}
	words := []uint32{number, architecture, 0, 0}
	telling := []uint64{0, 0, 1, 2, launcher.OwnPID, unix.CLONE_THREAD, unix.O_PATH, unix.AT_EMPTY_PATH, fioNonBlocking, key[0], key[1], rng.Uint64()}
	for range 6 {
		argument := telling[rng.IntN(len(telling))]
		words = append(words, uint32(argument), uint32(argument>>32))
	}
	for _, word := range words {
		call = binary.BigEndian.AppendUint32(call, word)
	}
	return call
}

// The kernel lets a call through several filters only if each allows it.
func TestTheChainAllowsWhatEveryPolicyAllows(t *testing.T) {
	info, err := arch.GetInfo("")
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	key := execKey{rng.Uint64(), rng.Uint64()}
	for _, linked := range []linkage{static, dynamic, interpreted} {
		policies, err := needs{linkage: linked}.policies(key)
		if err != nil {
			t.Fatal(err)
		}
		var separate []func([]byte) seccomp.Action
		for _, policy := range policies {
			filter, err := policy.Assemble()
			separate = append(separate, machine(t, filter, err))
		}
		filter, err := chain(policies)
		chained, allowed := machine(t, filter, err), 0
		for range 30_000 {
			call, want := randomCall(rng, uint32(info.ID), key), seccomp.ActionAllow
			for _, verdict := range separate {
				if action := verdict(call); action != seccomp.ActionAllow {
					want = action
				}
			}
			if got := chained(call); got != want {
				t.Fatalf("call %x: got %#x, want %#x", call, uint32(got), uint32(want))
			}
			if want == seccomp.ActionAllow {
				allowed++
			}
		}
		if allowed == 0 {
			t.Error("no call was allowed")
		}
	}
}
