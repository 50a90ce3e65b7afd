package analysis

import "sync/atomic"

// progress is a stretch of a run's work.
type progress struct {
	report        func(done float64)
	start, length float64
}

func (p progress) split(part float64) (first, second progress) {
	return progress{p.report, p.start, part * p.length}, progress{p.report, p.start + part*p.length, (1 - part) * p.length}
}

// counter returns the function to call as each of the stretch's jobs is done.
func (p progress) counter(jobs int) func() {
	var done atomic.Int64
	return func() {
		if p.report != nil {
			p.report(p.start + p.length*float64(done.Add(1))/float64(jobs))
		}
	}
}

// stretch returns the progress of some of a run's parts, after those that are done.
func (r *run) stretch(done, parts, all int) progress {
	return progress{r.Progress, float64(done) / float64(all), float64(parts) / float64(all)}
}
