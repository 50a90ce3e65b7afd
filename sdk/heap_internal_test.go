package sdk

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
)

func gcPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// Left at its first value, the percentage would let a large heap grow fivefold.
func TestTheUsualPercentageComesBack(t *testing.T) {
	const usual = 150
	defer debug.SetGCPercent(debug.SetGCPercent(usual))
	padHeap()
	for range 10_000 {
		runtime.GC()
		if gcPercent() == usual {
			return
		}
	}
	t.Errorf("the percentage is still %d", gcPercent())
}
