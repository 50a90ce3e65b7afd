package ksbounds

import (
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// ltsScript reads lines of coverage, times and failures, and prints for each the
// trimmed mean square of ltsReg's raw fit at that coverage.
const ltsScript = `set.seed(1)
for (line in readLines("stdin")) {
  v <- scan(text = line, quiet = TRUE); h <- v[1]; n <- (length(v) - 1) / 2
  x <- v[1 + 1:n]; y <- v[1 + n + 1:n]; half <- (n + 3) %/% 2
  fit <- robustbase::ltsReg(y ~ x, alpha = (h + 0.01 - 2 * half + n) / (2 * (n - half)), mcd = FALSE)
  stopifnot(fit$quan == h)
  b <- fit$raw.coefficients
  cat(format(sum(sort((y - b[1] - b[2] * x)^2)[1:h]) / n, digits = 15), fill = TRUE)
}`

// When nν is whole, minimin of a line is least trimmed squares on n − 2nν points.
func TestMiniminIsAsGoodAsRobustbase(t *testing.T) {
	plugintest.Require(t, "R's robustbase", "Rscript", "-e", "library(robustbase)")
	var input strings.Builder
	var cases []string
	var risks []float64
	for name, h := range plugintest.PublicHistories(t) {
		times, failures := cumulative(h)
		n := len(times)
		for _, percent := range []int{6, 12, 22} {
			k := max(1, n*percent/100)
			fit := plugintest.Fit(t, Plugin().Models[1], h, sdk.Options{"curve": "linear", "nu": fmt.Sprint(float64(k) / float64(n))})
			cases, risks = append(cases, fmt.Sprintf("%s keeping %d", name, n-2*k)), append(risks, fit.Details(0).Stats[0].Value)
			input.WriteString(strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprintln(n-2*k, times, failures)))
		}
	}
	r := exec.CommandContext(t.Context(), "Rscript", "-e", ltsScript)
	r.Stdin = strings.NewReader(input.String())
	output, err := r.Output()
	answers := strings.Fields(string(output))
	if err != nil || len(answers) != len(cases) {
		t.Fatalf("R gave %d answers to %d cases: %v", len(answers), len(cases), err)
	}
	for i, answer := range answers {
		if theirs, err := strconv.ParseFloat(answer, 64); err != nil || risks[i] > theirs*(1+1e-8) {
			t.Errorf("%s: risk %.10g, but ltsReg reaches %s", cases[i], risks[i], answer)
		}
	}
}
