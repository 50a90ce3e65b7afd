package detect

// StrayTail looks for a few last rows beyond a gap that is out of all proportion to the latest
// ones before it, and returns the time of the row before the gap. least gives the shortest
// such gap, for the time that went before.
func StrayTail(times []float64, least func(before float64) float64) (sound float64, found bool) {
	const mostCompared = 100
	mostStrays := max(1, min(3, len(times)/4), len(times)/100)
	for i := max(2, len(times)-mostStrays); i < len(times); i++ {
		from, proportion := max(i/2, i-mostCompared), 5.0
		if i < 8 { // so few gaps say little about the next
			from, proportion = 1, 20
		}
		longest := 0.0
		for j := from; j < i; j++ {
			longest = max(longest, times[j]-times[j-1])
		}
		if times[i]-times[i-1] > max(least(times[i-1]-times[0]), proportion*longest) {
			return times[i-1], true
		}
	}
	return 0, false
}
