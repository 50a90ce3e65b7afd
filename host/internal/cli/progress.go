package cli

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progressBar shows on a terminal, and only once the work has gone on a while.
type progressBar struct {
	terminal bool
	from     time.Time

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

func newProgressBar() *progressBar {
	return &progressBar{terminal: term.IsTerminal(int(os.Stderr.Fd())), from: time.Now().Add(500 * time.Millisecond)}
}

// set and clear ignore errors: a bar that cannot be drawn harms no result.
func (p *progressBar) set(done float64) {
	const steps = 1000
	if !p.terminal || time.Now().Before(p.from) {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil {
		p.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("working"),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
	}
	_ = p.bar.Set(min(int(done*steps), steps-1))
}

func (p *progressBar) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
