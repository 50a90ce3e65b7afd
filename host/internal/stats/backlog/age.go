package backlog

import (
	"math"
	"math/bits"

	"github.com/srgm/srgm/host/internal/history"
)

// Ages are whole days, in bands that double: 0, 1-2, 3-6, 7-14 and so on.
const bands = 24

func bandOf(age int) int { return min(bits.Len(uint(age+1))-1, bands-1) }

func firstAge(band int) int { return 1<<band - 1 }

// memory, in days, is how fast the past is forgotten.
const memory = 180

// ages is closing by age: each bug takes its own time, so young ones close soon and old
// ones linger.
type ages struct {
	// hazards are the daily chances of closing, by band.
	hazards [bands]float64
	// logBefore is the log of the chance to outlast all earlier bands.
	logBefore [bands]float64
	// open counts the bugs that are open now, by age.
	open []int
	now  int
}

// learnAges takes the bugs as they stood at the end of a day. One that was closed after it is
// not open now, and teaches only that it lasted until then.
func learnAges(bugs []history.Bug, today int) *ages {
	a := &ages{}
	var closings, atRisk [bands]float64
	weight := func(day int) float64 { return math.Exp(-float64(today-day) / memory) }
	for _, bug := range bugs {
		if math.IsNaN(bug.Closed) {
			continue
		}
		born, last := min(int(math.Floor(bug.Created)), today), int(min(math.Floor(bug.Closed), float64(today)))
		if bug.IsOpen() {
			a.addOpen(today - born)
		} else if bug.Closed < float64(today+1) {
			closings[bandOf(last-born)] += weight(last)
		}
		from := weight(born)
		for k := 0; k <= bandOf(last-born); k++ { // a geometric sum for each band
			to := weight(min(born+firstAge(k+1), last+1))
			atRisk[k], from = atRisk[k]+(to-from)/math.Expm1(1.0/memory), to
		}
	}
	a.setHazards(closings, atRisk)
	return a
}

func (a *ages) addOpen(age int) {
	if age >= len(a.open) {
		a.open = append(a.open, make([]int, age+1-len(a.open))...)
	}
	a.open[age]++
	a.now++
}

// setHazards draws each band towards odds of theta, halved with each band.
func (a *ages) setHazards(closings, atRisk [bands]float64) {
	closed, scaledRisk := 0.5, 0.0
	for k := range bands {
		closed, scaledRisk = closed+closings[k], scaledRisk+math.Ldexp(atRisk[k], -k)
	}
	theta := closed / max(scaledRisk, 1)
	for k := range bands {
		a.hazards[k] = (closings[k] + 2) / (atRisk[k] + 2 + math.Ldexp(2, k)/theta)
		if k+1 < bands {
			a.logBefore[k+1] = a.logBefore[k] + math.Ldexp(math.Log1p(-a.hazards[k]), k)
		}
	}
}

// logSurvival is the log of the chance that a bug is still open at the end of the day of an age.
func (a *ages) logSurvival(age int) float64 {
	k := bandOf(age)
	return a.logBefore[k] + float64(age-firstAge(k)+1)*math.Log1p(-a.hazards[k])
}

// closingShare is the part of the open bugs that will close within some days.
func (a *ages) closingShare(days int) (q float64) {
	for age, n := range a.open {
		if n > 0 {
			q -= float64(n) * math.Expm1(a.logSurvival(age+days)-a.logSurvival(age)) / float64(a.now)
		}
	}
	return min(max(q, 1e-6), 1-1e-6)
}

// stayingShare is the part of the bugs that come within some days, and are open after them.
func (a *ages) stayingShare(days int) (s float64) {
	for k := 0; k <= bandOf(days-1); k++ { // a geometric sum for each band
		length := min(firstAge(k+1), days) - firstAge(k)
		s -= math.Exp(a.logSurvival(firstAge(k))) * math.Expm1(float64(length)*math.Log1p(-a.hazards[k])) / a.hazards[k]
	}
	return min(s/float64(days), 1)
}

func (a *ages) pile(days int, arrivals Arrivals) pile {
	n, q := float64(a.now), a.closingShare(days)
	alpha := 2 * n * q / (n*q + 3)
	arrivals.Mean *= a.stayingShare(days)
	return newPile(a.now, negativeBinomial(arrivals), betaBinomial(a.now, alpha, alpha*(1-q)/q))
}
