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
	if runtime.GOARCH == "wasm" { // on its one thread, no cleanup runs until a fit is over
		addBallast()
		return
	}
	usual := debug.SetGCPercent(firstPercent)
	// Made now, the ballast would itself set off a collection.
	runtime.AddCleanup(new([32]byte), afterFirstCollection, usual)
}

func addBallast() {
	ballast = make([]byte, 8<<20)
	runtime.KeepAlive(ballast)
}

func afterFirstCollection(usual int) {
	addBallast()
	meanwhile := debug.SetGCPercent(usual)
	if meanwhile != firstPercent { // a model has chosen its own
		debug.SetGCPercent(meanwhile)
	}
}
