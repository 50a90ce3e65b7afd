//go:build linux && (amd64 || arm64)

package sandbox

import (
	"strconv"
	"strings"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"golang.org/x/net/bpf"
)

// encodeFilter returns the seccomp filter as the launcher takes it.
func encodeFilter(n needs, key execKey) (string, error) {
	policies, err := n.policies(key)
	if err != nil {
		return "", err
	}
	filter, err := chain(policies)
	if err != nil {
		return "", err
	}
	raw, err := bpf.Assemble(filter)
	words := make([]string, len(raw))
	for i, r := range raw {
		words[i] = strconv.FormatUint(uint64(r.Op)<<48|uint64(r.Jt)<<40|uint64(r.Jf)<<32|uint64(r.K), 10)
	}
	return strings.Join(words, ","), err
}

// chain makes one filter of some policies, since the kernel takes long to load each.
// Where a policy other than the last would allow a call, it hands that to the next.
func chain(policies []seccomp.Policy) (filter []bpf.Instruction, err error) {
	allow := bpf.RetConstant{Val: uint32(seccomp.ActionAllow)}
	for i, policy := range policies {
		part, err := policy.Assemble()
		if err != nil {
			return nil, err
		}
		isLast := i == len(policies)-1
		for at, instruction := range part {
			if instruction == allow && !isLast {
				instruction = bpf.Jump{Skip: uint32(len(part) - at - 1)}
			}
			filter = append(filter, instruction)
		}
	}
	return filter, nil
}
