package risk

import (
	"context"
	"math"
	"testing"
)

func solve(t *testing.T, solver func(context.Context, Problem) (Solution, error), p Problem) Solution {
	t.Helper()
	solution, err := solver(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func TestMassesAddUp(t *testing.T) {
	for n := 3; n <= 40; n++ {
		for _, nu := range []float64{0, 0.01, 0.1, 0.25, 0.3, 1.0 / 3, 0.35, 0.5 - 1e-13} {
			for _, m := range []Mass{UpperMass(n, nu), LowerMass(n, nu)} {
				total := float64(m.Whole) + float64(m.Partial)*m.Fraction
				if math.Abs(total-float64(n)*(1-2*nu)) > 1e-9 || m.largest && m.Points() < 1 || m.Partial > 0 && nu < 0.4 && m.Fraction < 1e-6 {
					t.Errorf("n %d, ν %g: %+v", n, nu, m)
				}
			}
		}
	}
}

func TestMinimaxAgainstDefinitionAndDenseSearch(t *testing.T) {
	for seed := range 200 {
		p := randomProblem(seed, 4+seed%37)
		s := solve(t, Minimax, p)
		if want := upperByDefinition(p, s.Curve); differs(s.Risk, want) {
			t.Errorf("%s: risk %g, but %g by definition", describe(seed, p), s.Risk, want)
		}
		if found := denseSearch(p, upperBySorting(p)); exceeds(s.Risk, found) {
			t.Errorf("%s: risk %g, but a dense search finds %g", describe(seed, p), s.Risk, found)
		}
	}
}

func TestEmpiricalAgainstDenseSearch(t *testing.T) {
	for seed := range 100 {
		p := randomProblem(seed, 4+seed%37)
		p.Nu = 0
		s, mean := solve(t, Empirical, p), upperBySorting(p)
		if found := denseSearch(p, mean); differs(s.Risk, mean(s.Curve)) || exceeds(s.Risk, found) {
			t.Errorf("%s: risk %g, mean loss %g, dense search %g", describe(seed, p), s.Risk, mean(s.Curve), found)
		}
		if upper, lower := solve(t, Minimax, p).Risk, solve(t, Minimin, p).Risk; differs(upper, s.Risk) || differs(lower, s.Risk) {
			t.Errorf("%s: risks %g and %g are not both %g", describe(seed, p), upper, lower, s.Risk)
		}
	}
}

// Past surveySize points, only a thinned sample is searched for valleys.
func TestLargeProblemsAgainstDenseSearch(t *testing.T) {
	for _, seed := range []int{0, 3, 5, 9} {
		p := randomProblem(seed, surveySize+200)
		if got, found := solve(t, Minimax, p).Risk, denseSearch(p, upperBySorting(p)); exceeds(got, found) {
			t.Errorf("%s: upper risk %g, but a dense search finds %g", describe(seed, p), got, found)
		}
	}
}

func TestMiniminAgainstAllSubsets(t *testing.T) {
	for seed := range 60 {
		p := randomProblem(seed, 6+seed%4)
		p.Nu *= 0.66 // keeps three points or more
		s := solve(t, Minimin, p)
		least, _ := allPlacements(newSample(t.Context(), p), LowerMass(len(p.U), p.Nu))
		if sorted := lowerBySorting(p)(s.Curve); differs(s.Risk, least) || differs(s.Risk, sorted) {
			t.Errorf("%s: risk %g, by sorting %g, best subset %g", describe(seed, p), s.Risk, sorted, least)
		}
		// The proof must not lean on a good first guess.
		sample := newSample(t.Context(), p)
		if proved := sample.proveTrimmed(sample.trimmed(0, 0)).loss / float64(len(p.U)); differs(proved, least) {
			t.Errorf("%s: branch and bound alone gives %g, best subset %g", describe(seed, p), proved, least)
		}
	}
}

// Concentration promises only a local minimum, so it may fall 0.01% short.
func TestConcentrationAgainstDenseSearch(t *testing.T) {
	for seed := range 50 {
		p := randomProblem(seed, ExactUpTo+1+2*seed)
		p.Nu = 1.07 / math.Sqrt(float64(len(p.U))) // about the default band
		s, lower := solve(t, Minimin, p), lowerBySorting(p)
		if found := denseSearch(p, lower); differs(s.Risk, lower(s.Curve)) || exceeds(s.Risk, 1.0001*found) {
			t.Errorf("%s: risk %g, by sorting %g, dense search %g", describe(seed, p), s.Risk, lower(s.Curve), found)
		}
	}
}

func TestSubsetsIsTheLargestMinimumAndBoundsMinimax(t *testing.T) {
	for seed := range 30 {
		p := randomProblem(seed, 6+seed%3)
		p.Nu *= 0.66
		s, upper, err := Subsets(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		_, largest := allPlacements(newSample(t.Context(), p), UpperMass(len(p.U), p.Nu))
		if want := upperByDefinition(p, s.Curve); differs(s.Risk, largest) || differs(upper, want) {
			t.Errorf("%s: risks %g and %g, want %g and %g", describe(seed, p), s.Risk, upper, largest, want)
		}
		if minimax := solve(t, Minimax, p).Risk; exceeds(s.Risk, minimax) || exceeds(minimax, upper) {
			t.Errorf("%s: minimax %g is not between %g and %g", describe(seed, p), minimax, s.Risk, upper)
		}
	}
}
