package runner

import (
	"bytes"
	"fmt"
	"strings"
	"sync"
)

const (
	keptOutput = 16 << 10
	// mostOutput is far more than any debugging aid prints.
	mostOutput = 16 << 20
	// Of one process, --verbose shows so many lines, each so many bytes long.
	mostShownLines, mostShownBytes = 1000, 500
)

// output keeps the end of what a plugin prints, to explain a crash.
type output struct {
	flooded func(error)
	// show, if set, is given each line.
	show func(line string)

	mu    sync.Mutex
	tail  []byte
	total int
	line  []byte
	shown int
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	// Go prints the cause of a crash first, and then every stack.
	if len(o.tail) < keptOutput || crashLine(strings.Split(string(o.tail), "\n")) < 0 {
		o.tail = append(o.tail[max(0, len(o.tail)-keptOutput):], p...)
	}
	if o.show != nil {
		o.showLines(p)
	}
	o.total += len(p)
	flooded := o.total > mostOutput
	o.mu.Unlock()
	if flooded {
		o.flooded(fmt.Errorf("it flooded its output with more than %d MiB", mostOutput>>20))
	}
	return len(p), nil
}

func (o *output) showLines(p []byte) {
	for part := range bytes.Lines(p) {
		o.line = append(o.line, part[:min(len(part), mostShownBytes-len(o.line))]...)
		if bytes.HasSuffix(part, []byte("\n")) {
			o.endLine()
		}
	}
}

func (o *output) endLine() {
	o.shown++
	switch {
	case o.shown <= mostShownLines:
		o.show(strings.TrimRight(string(o.line), "\r\n"))
	case o.shown == mostShownLines+1:
		o.show("(the rest is not shown)")
	}
	o.line = o.line[:0]
}

// finish shows a last line that has no end.
func (o *output) finish() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.line) > 0 {
		o.endLine()
	}
}

func (o *output) summary() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return lastWords(string(o.tail))
}
