package sdk

import (
	"runtime"
	"runtime/debug"
)

// Go first collects at 4 MiB times the percentage over 100, so at 16 MiB with this one.
const firstPercent = 400

// ballast is never touched, so it takes no memory, but the collector counts it.
var ballast []byte

// padHeap keeps a heap as small as a plugin's from being collected all the time.
// A short run ends before the first collection.
func padHeap() {
	usual := debug.SetGCPercent(firstPercent)
	// Made now, the ballast would itself set off a collection.
	runtime.AddCleanup(new([32]byte), afterFirstCollection, usual)
}

func afterFirstCollection(usual int) {
	ballast = make([]byte, 8<<20)
	runtime.KeepAlive(ballast)
	meanwhile := debug.SetGCPercent(usual)
	if meanwhile != firstPercent { // a model has chosen its own
		debug.SetGCPercent(meanwhile)
	}
}
