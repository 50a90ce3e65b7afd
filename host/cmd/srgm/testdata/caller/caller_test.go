// Package caller uses the library as another program would. The tests of the command run
// it under the race detector, with srgm on the PATH and the probing plugin in PROBE_DIR.
package caller

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/srgm/srgm/host"
)

func open(t *testing.T, o host.Options) *host.Engine {
	t.Helper()
	engine, err := host.Open(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(engine.Close)
	return engine
}

// bugs come ever more slowly, from 1 January 2024.
func bugs(n int) [][]string {
	rows := [][]string{{"Created", "Status"}}
	for i := range n {
		rows = append(rows, []string{time.Date(2024, 1, 1, i*i, 0, 0, 0, time.UTC).Format(time.DateTime), "Open"})
	}
	return rows
}

func TestConcurrentCallsGiveWhatLoneOnesDo(t *testing.T) {
	engine := open(t, host.Options{})
	analyze := func(n int) []byte {
		results, err := engine.AnalyzeTable(t.Context(), bugs(n), "models: [plp]\ngate: {max_open: 21}")
		if err != nil || results[0].Ready != (n <= 21) {
			t.Errorf("%d bugs: %v", n, err)
			return nil
		}
		return results[0].JSON
	}
	together := make([][]byte, 4)
	var all sync.WaitGroup
	for i := range together {
		all.Go(func() { together[i] = analyze(20 + i) })
	}
	all.Wait()
	for i, got := range together {
		if !bytes.Equal(got, analyze(20+i)) {
			t.Errorf("%d bugs give another result in company", 20+i)
		}
	}
}

func TestErrorsNameKeysAndNoFlags(t *testing.T) {
	engine := open(t, host.Options{Today: time.Date(2024, 1, 3, 0, 0, 0, 0, time.UTC)})
	_, err := engine.AnalyzeTable(t.Context(), bugs(20), "input: {end: today}")
	refusal, ok := errors.AsType[*host.Error](err)
	if !ok || refusal.Setting != "input.end" || !strings.Contains(err.Error(), "use input.until") {
		t.Errorf("got %v", err)
	}
	engine.Close()
	if _, err := engine.AnalyzeTable(t.Context(), bugs(20), ""); err == nil {
		t.Error("a closed engine answers")
	}
}

func TestPluginsAreSandboxed(t *testing.T) {
	dir := os.Getenv("PROBE_DIR")
	for name, content := range map[string]string{"secret": "secret", "srgm.yaml": "plugins: {dirs: [.]}"} {
		if err := os.WriteFile(dir+"/"+name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	results, err := open(t, host.Options{Config: dir + "/srgm.yaml"}).AnalyzeTable(t.Context(), bugs(20), "models: [probe/read]")
	if err != nil || !bytes.Contains(results[0].JSON, []byte("secret: permission denied")) {
		t.Errorf("reading a file was not denied (%v)", err)
	}
}
