package formula

import (
	"flag"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/sdktest"
)

var everyUnit = flag.Bool("every-unit", false, "fit each reference case in every spelling and unit of time, not in one")

// classicCurves holds each curve in the ways that papers write it.
var classicCurves = map[string][]string{
	"goel-okumoto": {"a*(1-exp(-b*t))", "a-a*exp(-t/s)"},
	"duane":        {"a*t^b", "(t/theta)^beta"},
	"musa-okumoto": {"a*log(1+b*t)", "ln(lambda*theta*t+1)/theta"},
	"delayed-s":    {"a*(1-(1+b*t)*exp(-b*t))", "a*pgamma(b*t,2)"},
	"inflection-s": {"a*(1-exp(-b*t))/(1+beta*exp(-b*t))", "a*(exp(b*t)-1)/(exp(b*t)+c)"},
	"gamma":        {"a*pgamma(t,shape,rate)", "a*pgamma(t/scale,shape)"},
	"pareto":       {"a*(1-(1+t/scale)^-shape)", "a*(1-(c/(c+t))^b)"},
	"log-normal":   {"a*pnorm((log(t)-mu)/sigma)", "a*Phi(log(t/median)/sigma)"},
	"log-logistic": {"a/(1+(t/scale)^-shape)", "a*b*t^c/(1+b*t^c)"},
	"weibull":      {"a*(1-exp(-(t/scale)^shape))", "a*(1-exp(-b*t^c))"},
	"frechet":      {"a*exp(-(t/scale)^-shape)", "a*exp(-exp(-(log(t)-mu)/s))"},
	"truncated-normal": {
		"a*(1-(1-pnorm((t-mu)/s))/(1-pnorm(-mu/s)))",
		"a*(pnorm(t,mu,s)-pnorm(0,mu,s))/(1-pnorm(0,mu,s))",
	},
	"truncated-gumbel-max": {
		"a*(1-(1-exp(-exp(-(t-mu)/s)))/(1-exp(-exp(mu/s))))",
		"a*(exp(-exp(-(t-mu)/s))-exp(-exp(mu/s)))/(1-exp(-exp(mu/s)))",
	},
	"truncated-gumbel-min": {
		"a*(1-exp(-exp((t-mu)/s))/exp(-exp(-mu/s)))",
		"a*(1-exp(exp(-mu/s)-exp((t-mu)/s)))",
	},
}

func TestClassicCurvesReachTheirLikelihoods(t *testing.T) {
	t.Parallel()
	factors := []float64{1, 1e-6, 86400}
	cases, misses := 0, 0
	for i, row := range plugintest.Rows(t, "reference/nhpp-loglik.csv")[1:] {
		h, spellings := plugintest.History(t, "musa/"+row[0]), classicCurves[strings.TrimPrefix(row[1], "classic/")]
		want, err := strconv.ParseFloat(row[2], 64)
		if err != nil || len(spellings) == 0 {
			t.Fatalf("cannot use the row %v", row)
		}
		ways := len(factors) * len(spellings)
		for way := range ways {
			if !*everyUnit && way != (i+i/len(classicCurves))%ways {
				continue
			}
			mean, factor := spellings[way%len(spellings)], factors[way/len(spellings)]
			cases++
			if got, err := logLikelihoodIn(t, factor, mean, h); !(math.Abs(got-want) <= 0.05) {
				misses++
				t.Logf("%s on %s × %g: %.3f, want %.3f (%v)", mean, row[0], factor, got, want, err)
			}
		}
	}
	t.Logf("%d of %d reached", cases-misses, cases)
	if misses*50 > cases {
		t.Error("that is less than 98%")
	}
}

// logLikelihoodIn fits a history whose times are multiplied by a factor, and gives the
// log-likelihood in the history's own unit.
func logLikelihoodIn(t *testing.T, factor float64, mean string, h sdk.History) (float64, error) {
	fit, err := sdktest.Fit(t.Context(), curve, plugintest.Rescale(h, factor), sdk.Options{"mean": mean})
	if err != nil {
		return math.NaN(), err
	}
	if h.Kind == sdk.Counts {
		return fit.Likelihood.Log, nil
	}
	return fit.Likelihood.Log + float64(h.Failures())*math.Log(factor), nil
}

const changePoint = "a*(1-exp(-b1*min(t,tau)-b2*max(t-tau,0)))"

func TestChangePointOfTohma(t *testing.T) {
	t.Parallel()
	for _, factor := range []float64{1, 1e-4, 86400} {
		got, err := logLikelihoodIn(t, factor, changePoint, plugintest.History(t, "musa/tohma"))
		if t.Logf("× %g: %.4f", factor, got); !(got >= -292.55) {
			t.Errorf("that is below the best known, −292.55 (%v)", err)
		}
	}
}
